scope-partial: >-
  The plan's scope is {start_hz} to {stop_hz}. Nothing outside it is judged, so the result is PARTIAL and
  does not show conformity.
