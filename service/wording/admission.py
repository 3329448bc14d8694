"""Why something that a student asked for does not count, in words."""

from service.outcomes.standing import Standing
from service.translations.translate import _


def only_listed() -> str:
    return _(
        "Only students on this programme’s list can take part. If you are on it, sign in or open your private link. "
        "Otherwise, ask the coordinator."
    )


def held_back(one: Standing) -> str:
    """For a course that is `waiting`, `refused`, `unproven` or `lapsed`."""
    return {
        "waiting": _("Waiting for approval by %(home)s.") if one.home else _("Waiting for the coordinator’s approval."),
        "refused": _("Refused by %(home)s: %(why)s") if one.home else _("Refused by the coordinator: %(why)s"),
        "unproven": _(
            "This does not count until your email address is proven. Sign in with that address, or ask the coordinator."
        ),
        "lapsed": _("The programme closed before this request came to count."),
    }[one.state] % {"home": one.home, "why": one.refusal}
