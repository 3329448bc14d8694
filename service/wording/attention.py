"""What needs a coordinator, in words."""

from service.translations.translate import _, ngettext
from service.wording import spelling


def in_words(kind: str, n: int) -> tuple[str, str]:
    """The sentence, and the name of what to do about it."""
    unpublished = _("The draft could not be published. Run again for a new one."), _("See the draft")
    text, action = {
        "vacant": (
            ngettext("%(count)s class waits for a substitute.", "%(count)s classes wait for a substitute.", n),
            _("Find a substitute"),
        ),
        "lost": (
            ngettext("%(count)s promised seat was lost.", "%(count)s promised seats were lost.", n),
            _("See who"),
        ),
        "alerts": (
            ngettext(
                "%(count)s import or API call cost people something.",
                "%(count)s imports or API calls cost people something.",
                n,
            ),
            _("Undo or dismiss"),
        ),
        "untaught": (
            ngettext(
                "%(count)s listed class has no lecturer, so it takes no students.",
                "%(count)s listed classes have no lecturer, so they take no students.",
                n,
            ),
            ngettext("Let it run, lecturer to be announced", "Let them run, lecturer to be announced", n),
        ),
        "unnamed": (
            ngettext(
                "%(count)s class still needs a lecturer’s name.", "%(count)s classes still need a lecturer’s name.", n
            ),
            _("See which"),
        ),
        "run_failed": (_("The last run did not finish."), _("See the history")),
        "erasure": (_("The last erasure is not finished."), _("See why")),
        "mail_paused": (_("Sending mail is paused."), _("See why")),
        "mail_failed": (
            ngettext("%(count)s mail was not delivered.", "%(count)s mails were not delivered.", n),
            _("See why"),
        ),
        "review": (_("New rosters are waiting for your review."), _("Review the differences")),
        "restore": (_("Restoring a release waits for your decision."), _("Review the differences")),
        "review_failed": unpublished,
        "restore_failed": unpublished,
        "approvals": (
            ngettext("%(count)s request is waiting for approval.", "%(count)s requests are waiting for approval.", n),
            _("Review requests"),
        ),
        "unproven": (
            ngettext(
                "%(count)s entry holds no seat until its address is proven.",
                "%(count)s entries hold no seat until their addresses are proven.",
                n,
            ),
            _("See who"),
        ),
        "flood": (
            _("Unusually many new entries have stayed unproven: %(count)s in the last hour."),
            _("See who"),
        ),
        "offers": (
            ngettext(
                "%(count)s offer is waiting for your approval.", "%(count)s offers are waiting for your approval.", n
            ),
            _("Review offers"),
        ),
        "small": (
            ngettext(
                "%(count)s class is under its minimum size.", "%(count)s classes are under their minimum size.", n
            ),
            _("See which"),
        ),
        "rules": (ngettext("%(count)s rule needs checking.", "%(count)s rules need checking.", n), _("Check")),
        "unreachable": (
            ngettext("%(count)s person cannot be reached by mail.", "%(count)s people cannot be reached by mail.", n),
            _("See who"),
        ),
        "duplicates": (
            ngettext("%(count)s person may be entered twice.", "%(count)s people may be entered twice.", n),
            _("Compare"),
        ),
    }[kind]
    return text % {"count": spelling.number(n)}, action


def why_paused(cause: str) -> str:
    return {
        "limit": _("The mail account has reached a sending limit."),
        "login": _(
            "Logging in to the mail server failed. Whoever runs this service should check the account and its password."
        ),
        "sender": _(
            "The mail server refuses the sender. "
            "Whoever runs this service should check that the account may send from this address."
        ),
        "connection": _("The mail server cannot be reached."),
    }.get(cause, _("The mail server is not taking mail."))
