"""Page one: what was tested against what, and the answer."""

from collections.abc import Iterator, Mapping

from bench.evaluation.result import Result, SegmentResult
from bench.evaluation.step6_explain.findings import is_estimate
from bench.evaluation.verdict import Verdict
from bench.inputs.plan import Plan
from bench.record.entries import MeterReading, Sweep, ZeroSpan
from reports.marks import marks_of
from reports.register.amendments import AMENDABLE, printed
from reports.register.issues import Issue
from reports.rounding import down
from reports.text import shortened
from reports.view.basis import basis_of
from reports.view.blocks import Fact, Figure, Front
from reports.view.equipment import names_its_analyser
from reports.view.subject import Subject, capitalised, joined
from reports.wording import UNKNOWN

# Page one has a notice of its own for each of these.
_NOTICED = {
    "incomplete",
    "limits-provisional",
    "trp-estimate",
    "pattern-estimate",
    "scope-partial",
    "iq-scaled",
}


def title_key(plan: Plan, result: Result, names_analyser: bool = True) -> str:
    lab, customer, signatory = (
        bool(given and given.name.strip()) for given in (plan.lab, plan.customer, plan.report.signatory)
    )
    if not lab:
        return "title.pre-compliance"
    all_measured = not any(finding.message.key == "same-data" for finding in result.findings)
    earned = result.verdict == Verdict.PASS and not marks_of(result) and names_analyser and all_measured
    return "title.certificate" if earned and customer and signatory else "title.test-report"


def _is_under_limit(result: SegmentResult) -> bool:
    levels_dbm = [level for level in (result.level_dbm, result.bound_dbm) if level is not None]
    return bool(levels_dbm) and result.limit_dbm is not None and down(result.limit_dbm - max(levels_dbm)) >= 0


def statement_key(result: Result) -> str:
    failing = [segment for segment in result.segments if segment.verdict == Verdict.FAIL]
    if failing and all(map(_is_under_limit, failing)):
        return "statement.not-demonstrated"
    if result.scope_hz and result.verdict.passes:
        return f"statement.{result.verdict}-partial"
    needs_relaxations = result.verdict == Verdict.PASS and result.unrelaxed_verdict not in (
        None,
        Verdict.PASS,
    )
    return "statement.pass-relaxed" if needs_relaxations else f"statement.{result.verdict}"


def _least_margin(subject: Subject) -> Fact:
    words, result, least = subject.words, subject.result, subject.result.least_margin
    # A comfortable margin beside 'inconclusive' would read as a pass.
    unmeasured = any(
        judged.verdict == result.verdict and judged.level_dbm is None for judged in result.segments
    )
    if least is None or least.verdict != result.verdict or unmeasured:
        return Fact(words("label.least-margin"), UNKNOWN)
    label = "label.least-margin-unproven" if result.verdict == Verdict.INCONCLUSIVE else "label.least-margin"
    number = next(number for number, judged in enumerate(result.segments, 1) if judged is least)
    at = (
        None
        if least.worst_hz is None
        else words("label.at", frequency=words.number(least.worst_hz / 1e6, 3, "MHz"))
    )
    uncertainty = least.uncertainty_db and f"U\u00a0=\u00a0{subject.level(least.uncertainty_db, 'dB')}"
    situation = shortened(subject.situation(least.situation), 60)
    where = joined([words.segments([number]), uncertainty or None])
    bound = subject.bound(least, "dBm")
    notes = [at, where, bound and words("label.bound", bound=bound), situation]
    return Fact(words(label), subject.margin(least.margin_db, "dB"), joined(notes, "\n"))


def _amendments(subject: Subject) -> Iterator[Fact]:
    words = subject.words
    for key in subject.amendments:
        texts = (printed(plan, key) for plan in (subject.record.setup.plan, subject.plan))
        was, now = (
            words("amendment.quoted", text=text) if text else words("amendment.nothing") for text in texts
        )
        yield Fact(
            words("amendment.label"), words("amendment.terms", what=words(AMENDABLE[key]), was=was, now=now)
        )


def _pointers(subject: Subject, sections: Mapping[str, int]) -> Iterator[Fact]:
    """To what must be read further on."""
    words, result = subject.words, subject.result
    if any(
        finding.severity == "warning" and finding.message.key not in _NOTICED for finding in result.findings
    ):
        yield Fact(words("notice.warnings"), words("notice.see-findings", section=sections["findings"]))
    if result.assumptions:
        yield Fact(
            words("notice.assumptions"), words("notice.see-assumptions", section=sections["assumptions"])
        )
    if title_key(subject.plan, result) != title_key(subject.plan, result, names_its_analyser(subject.record)):
        yield Fact(words("section.equipment"), words("notice.no-analyser", section=sections["equipment"]))


def _meaning_of(subject: Subject, mark: str) -> str:
    words, scope_hz = subject.words, subject.result.scope_hz
    if mark == "partial" and scope_hz:
        return words("notice.partial", range=words.megahertz(scope_hz, "MHz"))
    if mark == "estimate" and subject.scaled:
        return joined([words("notice.scaled"), words("notice.estimate") * is_estimate(subject.record)], " ")
    return words(f"notice.{mark}")


def _notices(subject: Subject, issue: Issue) -> Iterator[Fact]:
    words, result = subject.words, subject.result
    for mark in marks_of(result):
        yield Fact(words(f"mark.{mark}"), _meaning_of(subject, mark), urgent=True)
    if issue.replaces:
        yield Fact(
            words("notice.replacement"), words("notice.replaces", number=issue.replaces, reason=issue.reason)
        )
    yield from _amendments(subject)
    if result.unrelaxed_verdict:
        relaxed, unrelaxed = (
            words(f"verdict.{verdict}").lower() for verdict in (result.verdict, result.unrelaxed_verdict)
        )
        text = words("notice.with-and-without", relaxed=relaxed, unrelaxed=unrelaxed)
        yield Fact(words("notice.relaxed"), text, urgent=result.unrelaxed_verdict != result.verdict)
    for number, relaxation in enumerate(subject.plan.relaxations, 1):
        terms = words(
            "notice.relaxation-terms",
            limit=words.density(*relaxation.limit),
            range=words.megahertz(relaxation.range_hz, "MHz"),
            basis=words(f"basis.{relaxation.basis}"),
            reference=relaxation.reference,
        )
        yield Fact(words("notice.relaxation", number=number), terms)
    for finding in result.findings:
        if finding.severity == "deviation":
            yield Fact(words("notice.deviation"), subject.message(finding.message), urgent=True)


def _requirement(subject: Subject) -> Fact:
    words, mask, regulation = subject.words, subject.mask, subject.mask.regulation
    notes = [regulation.citation and words.from_limits(mask, regulation.citation)]
    if mask.own_file:
        notes.append(words("label.own-file", file=mask.own_file))
    if regulation.amended_by:
        notes.append(words("label.amended", amendment=words.from_limits(mask, regulation.amended_by)))
    return Fact(words("label.requirement"), words.from_limits(mask, regulation.title), joined(notes, ". "))


def _tested(subject: Subject) -> str | None:
    record = subject.record
    if subject.plan.report.tested and not record.header.live:
        return subject.plan.report.tested.isoformat()
    # A record that was judged again is finished long after its readings were taken.
    kinds = (Sweep, ZeroSpan, MeterReading)
    days = sorted(entry.taken[:10] for entry in record.entries if isinstance(entry, kinds))
    if not (record.header.live and days):
        return None
    return days[0] if days[0] == days[-1] else f"{days[0]} – {days[-1]}"


def _facts(subject: Subject) -> Iterator[Fact]:
    words, plan, mask = subject.words, subject.plan, subject.mask
    item, absent = plan.equipment, words("label.not-stated")
    firmware = item.firmware and words("label.firmware", firmware=item.firmware)
    identity = joined([words("label.serial", serial=item.serial), firmware])
    yield Fact(words("label.item"), f"{item.manufacturer} {item.model}", identity)
    customer = plan.customer
    yield Fact(
        words("label.customer"), customer.name if customer else absent, (customer and customer.address) or ""
    )
    yield _requirement(subject)
    station = joined(
        [words(f"station.{plan.station}"), words("station.aas") * (plan.antenna_system == "aas")]
    )
    name = mask.table.name and words("label.mask", name=words.from_limits(mask, mask.table.name))
    block = f"{words.megahertz(plan.block_hz, 'MHz')}, {words(f'duplex.{plan.duplex}')}"
    yield Fact(words("label.block"), block, joined([capitalised(station), name], ". "))
    yield Fact(words("label.tested"), _tested(subject) or absent)
    yield Fact(words("label.site"), plan.report.site or absent)


def front_of(subject: Subject, issue: Issue, figure: Figure | None, sections: Mapping[str, int]) -> Front:
    words, plan, result = subject.words, subject.plan, subject.result
    signatory, rule = plan.report.signatory, plan.decision_rule
    return Front(
        subject=words(f"title.subject-{subject.mask.table.quantity}"),
        verdict=result.verdict.value,
        verdict_text=words(f"verdict.{result.verdict}").upper(),
        statement=words(statement_key(result)),
        margin=_least_margin(subject),
        rule=Fact(
            words("rule.label"), words(f"rule.{rule}"), f"{words(f'rule.{rule}-brief')}\nILAC-G8:09/2019"
        ),
        notices=[*_notices(subject, issue), *_pointers(subject, sections)],
        facts=list(_facts(subject)),
        figure=figure,
        signatory=Fact(words("label.authorised"), signatory.name, signatory.role or "")
        if signatory
        else None,
        scope=words("statement.scope"),
        basis=basis_of(subject),
        tester=Fact(words("label.tester"), plan.report.tester or words("label.not-stated")),
    )
