"""What a person has said about reading their files, and what the reading has to tell or ask them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from service.programme.problems import Caution, Problem, Question
from service.translations.translate import _

Answers = Mapping[str, Mapping[str, str]]  # by sheet, by file, or under a blank for all; and then by topic
Corrections = Mapping[tuple[str, int], Mapping[str, str] | None]  # by place and row: cells by column, or None to skip


@dataclass
class Dialogue:
    """`problems` stop the reading from being used, and `notices` do not. A settled question is a notice."""

    answers: Answers = field(default_factory=dict)
    corrections: Corrections = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    _heard: set[tuple[str, str]] = field(default_factory=set)

    def answer(self, place: str, *topics: str) -> str | None:
        """The answer under any of these names for one topic."""
        for scope in (place, place.rpartition(" [")[0], place.partition("/")[0], ""):
            for topic in topics:
                if topic in self.answers.get(scope, ()):
                    self._heard.add((scope, topic))
                    return self.answers[scope][topic]
        return None

    def ask(self, question: Question, default: str = "") -> str:
        """With no answer and no default the question stands as a problem, and reading goes on with its first option."""
        answer = self.answer(question.file, question.topic) or default
        if answer in (option.value for option in question.options):
            self.notices.append(replace(question, value=answer))
            return answer
        self.problems.append(question)
        return question.options[0].value

    def unheard(self) -> Iterator[Caution]:
        for scope, own in self.answers.items():
            for topic in (topic for topic in own if (scope, topic) not in self._heard):
                message = _("The answer about “%(topic)s” was not used: no such sheet, column or question came up.")
                yield Caution(message % {"topic": topic}, file=scope)
