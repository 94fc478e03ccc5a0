"""A stand-in for fldigi's XML-RPC server, behaving as tests/live/real_programs.py finds the real one to."""

import threading
from xmlrpc.server import SimpleXMLRPCServer

from gridhop.radio.link import Address
from support.machine import free_port


class FldigiStandIn:
    """A context manager. `sent` has each message put on the air. With `hold` set, one lasts until `finish()`."""

    def __init__(self, hold=False):
        self.address = Address("127.0.0.1", free_port())
        self.hold = hold
        self.modem = "CW"
        self.state = "RX"
        self.tx_text = ""
        self.sent = []
        self.calls = []
        self._heard = []

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self._server = SimpleXMLRPCServer(("127.0.0.1", self.address.port), logRequests=False, use_builtin_types=True)
        self._server.register_instance(self)
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def kill(self):
        self._server.shutdown()
        self._server.server_close()

    def hear(self, text):
        self._heard.append(text.encode("latin-1"))

    def finish(self):
        if self.tx_text.endswith("^r"):
            self.tx_text, self.state = "", "RX"

    def _dispatch(self, method, arguments):
        self.calls.append(method)
        match method:
            case "rx.get_data":
                return self._heard.pop(0) if self._heard else b""
            case "main.get_trx_state":
                state, self.state = self.state, "RX" if self.state == "OTHER" else self.state
                return state
            case "modem.get_name":
                return self.modem
            case "modem.set_by_name":
                self.modem = arguments[0]
            case "text.clear_tx":
                self.tx_text = ""
            case "text.add_tx":
                self.tx_text += arguments[0]
            case "main.tx":
                if self.state == "RX":
                    self.state = "TX"
                    self.sent.append(self.tx_text.removesuffix("^r").strip())
                    if not self.hold:
                        self.finish()
            case "main.abort":
                self.state = "OTHER" if self.state == "TX" else self.state
            case _:
                raise LookupError(method)
        return ""
