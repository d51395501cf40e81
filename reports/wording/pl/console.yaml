# bench/messages/console.yaml in Polish.
messages:
  redone-path: >-
    Pomiar w torze „{name}” powtórzono {day}. Wcześniejsze odczyty pozostają w zapisie badania i nie są oceniane.
  redone-port: >-
    Pomiar portu {name} powtórzono {day}. Wcześniejsze odczyty pozostają w zapisie badania i nie są oceniane.
  redone-condition: >-
    Pomiar w warunkach „{name}” powtórzono {day}. Wcześniejsze odczyty pozostają w zapisie badania i nie są
    oceniane.
  attempt-pass: "Wynik wcześniejszej próby nr {number}: ZGODNY."
  attempt-conditional_pass: "Wynik wcześniejszej próby nr {number}: WARUNKOWO ZGODNY."
  attempt-inconclusive: "Wynik wcześniejszej próby nr {number}: NIEROZSTRZYGNIĘTY."
  attempt-conditional_fail: "Wynik wcześniejszej próby nr {number}: WARUNKOWO NIEZGODNY."
  attempt-fail: "Wynik wcześniejszej próby nr {number}: NIEZGODNY."
  attempt-unfinished: Wcześniejszą próbę nr {number} przerwano przed jej ukończeniem.
  attempt-unfinished-fail: >-
    Wcześniejszą próbę nr {number} przerwano przed jej ukończeniem, a jeden z segmentów przekraczał w niej wartość
    graniczną.
  failed-before: W próbie nr {number} stwierdzono niezgodność przy {frequency_hz}, w torze „{path}”.
  attempt-kept: >-
    Zapis badania w stanie po próbie nr {number} zachowano w {folder}. Skrót SHA-256 jego dziennika: {sha256}.
  replaced-by-redo: Część badania powtórzono.
