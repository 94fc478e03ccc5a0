"""`:spots` and `:spot`. What they need is loaded when one is first given."""

from ...check.doubts import has_call_shape
from ...contests.amateur.bands import BANDS
from ...contests.amateur.modes import parse_mode
from ...contests.amateur.references import plain_reference
from ...contests.amateur.spelling import plain_call
from ...contests.rulebook.spotting import Aid
from ...errors import GridhopError
from ...gps.locator import is_grid
from ...operating.draft.tuning import typed_tuning
from ...station.notifications import OF_A_SPOT
from ..drawing.look import tuning
from ..drawing.view import Host
from ..logger.command import Command, Context
from ..logger.prompts import YesOrNo
from .permission import ALLOW, if_permitted


def _spots(context: Context) -> None:
    session, state, word = context.session, context.state, context.words(0, 1)[0].upper()
    spotting, panel = session.use_spots(), state.spots_panel()
    tuned = typed_tuning(word, session.rules.bands) if word else None
    if tuned and tuned[0] not in session.rules.bands:
        raise GridhopError(f"{word} is not on a band of this log")

    def show() -> None:
        spotting.look_at_the_rules()
        state.show(panel)
        if word:
            panel.go_to(tuned[1] or BANDS[tuned[0]].low_hz) if tuned else panel.go_to(0, plain_call(word))

    if state.panel is panel and not word:
        state.show(None)
    elif spotting.has_others:
        if_permitted(context, Aid.SEE, show)
    else:
        show()


def _spot(context: Context) -> None:
    from ...operating.outbox import FrequencyDoubtError

    session, outbox = context.session, context.session.use_spots().outbox
    call, frequency_hz, comment = _read(context.text.split(), session.rules.bands)
    if outbox.is_own(call) and session.permissions.verdict(Aid.SELF_SPOT) is False:
        session.permissions.require(Aid.SELF_SPOT)
    outbox.refuse_if_pointless()

    def post(frequency_hz: int | None = frequency_hz) -> None:
        try:
            context.say(outbox.post(outbox.posting(call, frequency_hz, comment)))
            context.state.messages.drop_news_of(OF_A_SPOT)
        except FrequencyDoubtError as doubt:
            ask(str(doubt), doubt.frequency_hz)

    def ask(why: str, frequency_hz: int) -> None:
        def answered(is_so: bool, host: Host) -> None:
            if not is_so:
                raise GridhopError("not spotted: type the frequency, and then :spot again")
            post(frequency_hz)

        question = f"{why}. Spot {call or 'yourself'} on {tuning(session.tuner.band, frequency_hz)}?"
        context.state.modes.append(YesOrNo(context.state, question, answered))

    if_permitted(context, Aid.SELF_SPOT, post) if outbox.is_own(call) else post()


def _read(words: list[str], bands: tuple[str, ...]) -> tuple[str, int | None, str]:
    """The call and the frequency, in either order, and then the comment. A slip in one must not become a comment."""
    call, frequency_hz = "", None
    while words:
        word = plain_call(words[0])
        if word in ("ON", "AT") and words[1:] and not frequency_hz and typed_tuning(words[1], bands):
            del words[0]
            continue
        if not any(map(str.isdigit, word)) or is_grid(word) or parse_mode(word) or (call and frequency_hz):
            break
        if plain_reference(word) and call:
            break
        if plain_reference(word):
            raise GridhopError(f"not spotted: {word} must follow a call. Your own is set by :summit or :park")
        if (tuned := typed_tuning(word, bands)) and tuned[1] and tuned[0] in bands and not frequency_hz:
            frequency_hz = tuned[1]
        elif has_call_shape(word) and not (tuned or call or (word[0].isdigit() and word[1].isdigit())):
            call = word
        elif frequency_hz and word[0].isdigit():
            break
        elif tuned and not tuned[1]:
            raise GridhopError(f"{words[0][:20]} is a band, and a spot needs a frequency, such as 432.100")
        else:
            raise GridhopError(f'"{words[0][:20]}" is no call or frequency. Begin a comment with a word: using 5el')
        del words[0]
    return call, frequency_hz, " ".join(words)


COMMANDS = (
    Command("spots", "[BAND|FREQ|CALL]", "the band map: who has been spotted, and what each is worth", _spots),
    Command("spot", "[CALL] [FREQ] [COMMENT]", "spot yourself, or that station", _spot),
    ALLOW,
)
