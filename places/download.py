"""Fetches one file over HTTP, within a size and a time. Nothing else in gridhop uses the internet."""

import ssl
import threading
import time
import zlib
from collections.abc import Callable
from concurrent.futures import Future, wait
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse, IncompleteRead
from typing import IO, Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

from .. import __version__
from ..errors import GridhopError
from ..formats.decoding import refuse_if_large

_PIECE_BYTES = 65_536
_LOOK_S = 0.2

Progress = Callable[[int, int | None], None]  # bytes so far, and in all if the server says


def download(address: str, progress: Progress, *, silence_s: float, time_limit_s: float) -> bytes:
    """The whole file, or a refusal that names the cause."""
    # A socket's timeout covers neither the name lookup nor a server that drips its headers, so a thread does the work.
    transfer, deadline_s = _Transfer(address, silence_s), time.monotonic() + time_limit_s
    threading.Thread(target=transfer.run, name="download", daemon=True).start()
    try:
        while not wait([transfer.result], _LOOK_S).done:
            progress(transfer.received_bytes, transfer.stated_bytes)
            if time.monotonic() > deadline_s:
                raise GridhopError(f"it took more than the limit of {time_limit_s:g} s (time_limit_s in the settings)")
        return transfer.result.result()
    except (OSError, HTTPException, ValueError, zlib.error) as error:
        raise GridhopError(_cause(error, urlsplit(address).hostname or address, silence_s)) from None
    finally:
        transfer.is_wanted = False


class _Transfer:
    def __init__(self, address: str, silence_s: float) -> None:
        self._address, self._silence_s = address, silence_s
        self.received_bytes = 0
        self.stated_bytes: int | None = None
        self.is_wanted = True
        self.result: Future[bytes] = Future()

    def run(self) -> None:
        try:
            headers = {"User-Agent": f"gridhop/{__version__}", "Accept-Encoding": "gzip"}
            request = Request(self._address, headers=headers)
            with build_opener(_Redirects).open(request, timeout=self._silence_s) as response:
                self.result.set_result(self._body(response))
        except Exception as error:
            self.result.set_exception(error)

    def _body(self, response: HTTPResponse) -> bytes:
        if response.status != HTTPStatus.OK:
            raise HTTPError(self._address, response.status, response.reason, response.headers, None)
        self.stated_bytes = response.length
        refuse_if_large(self.stated_bytes or 0, "it")
        is_packed = "gzip" in response.headers.get("Content-Encoding", "").lower()
        unpacker, body = zlib.decompressobj(zlib.MAX_WBITS | 16), bytearray()
        while self.is_wanted and (piece := response.read1(_PIECE_BYTES)):
            self.received_bytes += len(piece)
            while is_packed and piece:
                if unpacker.eof:  # gzip may come in several parts
                    unpacker = zlib.decompressobj(zlib.MAX_WBITS | 16)
                body += unpacker.decompress(piece, 100 * _PIECE_BYTES)
                piece = unpacker.unconsumed_tail or unpacker.unused_data
                refuse_if_large(len(body), "it")
            body += piece
            refuse_if_large(max(len(body), self.received_bytes), "it")
        if self.received_bytes < (self.stated_bytes or 0) or (is_packed and not unpacker.eof):
            raise IncompleteRead(b"")
        return bytes(body)


class _Redirects(HTTPRedirectHandler):
    def redirect_request(self, req: Request, fp: IO[bytes], code: int, msg: str, headers: Any, newurl: str) -> Any:
        fp.close()  # or urllib would read the page that comes with it, however long
        if urlsplit(newurl).scheme not in ("https", req.type):
            raise GridhopError(f"the server sends us on to {newurl[:100]}, which is not https")
        return super().redirect_request(req, fp, code, msg, headers, newurl)


def _cause(error: BaseException, host: str, silence_s: float) -> str:
    match error:
        case HTTPError() if error.code in (301, 302, 303, 307, 308):
            return f"{host} sends us on to other addresses, and none has the file"
        case HTTPError():
            return f"{host} answered {error.code} {str(error.reason)[:60]}".strip()
        case URLError(reason=BaseException() as reason):
            return _cause(reason, host, silence_s)
        case TimeoutError():
            return f"{host} was silent for {silence_s:g} s"
        case ssl.SSLCertVerificationError():
            return f"{host}'s certificate is not trusted ({error.verify_message}): check the clock, and any Wi-Fi login"
        case IncompleteRead() | ConnectionResetError() | ssl.SSLEOFError():
            return f"{host} cut the download off"
        case OSError():
            return f"can't reach {host} ({error.strerror or error})"
    return f"{host}'s answer makes no sense"
