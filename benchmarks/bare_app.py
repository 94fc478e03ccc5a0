"""The least Textual app that echoes a key where gridhop does."""

from textual.app import App, ComposeResult
from textual.events import Key
from textual.widgets import Static


class Bare(App[None]):
    def compose(self) -> ComposeResult:
        yield Static(" Call ")

    def on_key(self, event: Key) -> None:
        self.query_one(Static).update(f" Call {event.character}")


if __name__ == "__main__":
    Bare().run()
