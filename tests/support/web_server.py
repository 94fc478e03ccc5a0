"""A web server on loopback that answers each path as a test tells it to, well or badly."""

import gzip
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class WebServer:
    """`pages` holds, by path, the bytes of a file or one of the answers below."""

    def __init__(self):
        self.pages, self.asked, self.posted, self.closed = {}, [], [], threading.Event()
        server = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                server.posted.append(self.rfile.read(int(self.headers["Content-Length"])))
                self.do_GET()

            def do_GET(self):
                server.asked.append(self.path)
                page = server.pages.get(self.path, whole(b"<h1>Not here</h1>", "404 Not Found"))
                with suppress(ConnectionError):  # the client has had enough
                    (whole(page) if isinstance(page, bytes) else page)(self.wfile.write, server.closed)

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closed.set()
        self._server.shutdown()
        self._server.server_close()


def head(*headers, status="200 OK"):
    return "\r\n".join([f"HTTP/1.1 {status}", *headers, "", ""]).encode()


def sent(data):
    """These very bytes, and then the server hangs up."""
    return lambda write, closed: write(data)


def whole(body, status="200 OK", *headers):
    return sent(head(f"Content-Length: {len(body)}", *headers, status=status) + body)


def packed(body):
    return whole(gzip.compress(body), "200 OK", "Content-Encoding: gzip")


def moved(address):
    return whole(b"Moved", "302 Found", f"Location: {address}")


def stalled(start):
    return lambda write, closed: (write(start), closed.wait())


def endless(start, piece, pause_s):
    def answer(write, closed):
        write(start)
        while not closed.wait(pause_s):
            write(piece)

    return answer
