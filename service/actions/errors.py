"""Why an action did nothing, other than bad fields."""


class Refused(Exception):
    """The request is well formed, but cannot be done as things stand. The message says what to do."""


class Missing(Exception):
    """There is no such record."""


class TooOften(Refused):
    """A rate limit has been reached."""


class Foreign(Refused):
    """It is another university's, or the programme's."""
