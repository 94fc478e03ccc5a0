"""Fetches one file over HTTP, within a size and a time. Nothing else in gridhop uses the web."""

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
from ..formats.decoding import LARGEST_FILE_MB

_PIECE_BYTES = 65_536
_LOOK_S = 0.2

Progress = Callable[[int, int | None], None]  # bytes so far, and in all if the server says


class UnreachedError(GridhopError):
    """The server never got the request."""


def download(
    address: str,
    progress: Progress,
    *,
    silence_s: float,
    time_limit_s: float,
    largest_bytes: int = 0,
    posted_json: bytes | None = None,
) -> bytes:
    """The whole file, or the answer to what is posted; or a refusal that names the cause."""
    # A socket's timeout covers neither the name lookup nor a server that drips its headers, so a thread does the work.
    transfer = _Transfer(address, silence_s, largest_bytes or LARGEST_FILE_MB * 1_000_000, posted_json)
    deadline_s = time.monotonic() + time_limit_s
    threading.Thread(target=transfer.run, name="download", daemon=True).start()
    try:
        while not wait([transfer.result], _LOOK_S).done:
            progress(transfer.received_bytes, transfer.stated_bytes)
            if time.monotonic() > deadline_s:
                setting = "" if largest_bytes else " (time_limit_s in the settings)"
                raise GridhopError(f"it took more than the limit of {time_limit_s:g} s{setting}")
        return transfer.result.result()
    except (OSError, HTTPException, ValueError, zlib.error) as error:
        refusal = UnreachedError if type(error) is URLError else GridhopError
        raise refusal(_cause(error, urlsplit(address).hostname or address, silence_s)) from None
    finally:
        transfer.is_wanted = False


class _Transfer:
    def __init__(self, address: str, silence_s: float, largest_bytes: int, posted_json: bytes | None) -> None:
        self._address, self._silence_s = address, silence_s
        self._largest_bytes, self._posted_json = largest_bytes, posted_json
        self.received_bytes = 0
        self.stated_bytes: int | None = None
        self.is_wanted = True
        self.result: Future[bytes] = Future()

    def run(self) -> None:
        try:
            headers = {"User-Agent": f"gridhop/{__version__}", "Accept-Encoding": "gzip"}
            headers |= {"Content-Type": "application/json"} if self._posted_json else {}
            request = Request(self._address, self._posted_json, headers)
            with build_opener(_Redirects).open(request, timeout=self._silence_s) as response:
                self.result.set_result(self._body(response))
        except Exception as error:
            self.result.set_exception(error)

    def _body(self, response: HTTPResponse) -> bytes:
        if response.status != HTTPStatus.OK:
            raise HTTPError(self._address, response.status, response.reason, response.headers, None)
        self.stated_bytes = response.length
        self._refuse_if_large(self.stated_bytes or 0)
        is_packed = "gzip" in response.headers.get("Content-Encoding", "").lower()
        unpacker, body = zlib.decompressobj(zlib.MAX_WBITS | 16), bytearray()
        while self.is_wanted and (piece := response.read1(_PIECE_BYTES)):
            self.received_bytes += len(piece)
            while is_packed and piece:
                if unpacker.eof:  # gzip may come in several parts
                    unpacker = zlib.decompressobj(zlib.MAX_WBITS | 16)
                body += unpacker.decompress(piece, 100 * _PIECE_BYTES)
                piece = unpacker.unconsumed_tail or unpacker.unused_data
                self._refuse_if_large(len(body))
            body += piece
            self._refuse_if_large(max(len(body), self.received_bytes))
        if self.received_bytes < (self.stated_bytes or 0) or (is_packed and not unpacker.eof):
            raise IncompleteRead(b"")
        return bytes(body)

    def _refuse_if_large(self, size_bytes: int) -> None:
        if size_bytes > self._largest_bytes:
            raise GridhopError(f"it is larger than the limit of {self._largest_bytes / 1e6:g} MB")


class _Redirects(HTTPRedirectHandler):
    def redirect_request(self, req: Request, fp: IO[bytes], code: int, msg: str, headers: Any, newurl: str) -> Any:
        fp.close()  # or urllib would read the page that comes with it, however long
        if req.data:  # urllib would go on without it, and call that a success
            raise GridhopError(f"the server sends us on to {newurl[:100]}")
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
