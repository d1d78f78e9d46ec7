"""Questions whose answers are named choices."""

from collections.abc import Sequence

from ptsched.steps.step import Answer, Question


def choice(label: str, right: bool, why: str, jobs: Sequence[int] = ()) -> Answer:
    return Answer(jobs, right, why, label)


def choose(rule: str, text: str, answers: Sequence[Answer]) -> Question | None:
    """Choices that read the same count once, and as right if either is. Times can round alike."""
    by_label: dict[str, Answer] = {}
    for answer in answers:
        if answer.right or answer.label not in by_label:
            by_label[answer.label] = answer
    if all(answer.right for answer in by_label.values()):
        return None
    return Question(rule, text, list(by_label.values()))
