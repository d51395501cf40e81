redone-path: Path '{name}' was measured again on {day}. Its earlier readings stay in the record, and are not judged.
redone-port: Port {name} was measured again on {day}. Its earlier readings stay in the record, and are not judged.
redone-condition: >-
  The condition '{name}' was measured again on {day}. Its earlier readings stay in the record, and are not judged.
attempt-pass: Before that, the verdict of attempt {number} was PASS.
attempt-conditional_pass: Before that, the verdict of attempt {number} was CONDITIONAL PASS.
attempt-inconclusive: Before that, the verdict of attempt {number} was INCONCLUSIVE.
attempt-conditional_fail: Before that, the verdict of attempt {number} was CONDITIONAL FAIL.
attempt-fail: Before that, the verdict of attempt {number} was FAIL.
attempt-unfinished: Before that, attempt {number} had stopped unfinished.
attempt-unfinished-fail: Before that, attempt {number} had stopped unfinished, with a segment over its limit.
failed-before: Attempt {number} failed at {frequency_hz}, on path '{path}'.
attempt-kept: The record as it stood after attempt {number} is kept in {folder}. Its journal has the SHA-256 hash {sha256}.
replaced-by-redo: A part of the test was measured again.
