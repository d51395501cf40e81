# bench/messages/layouts.yaml in Polish.
messages:
  file-frames: >-
    Liczba przebiegów w tym spektrogramie: {frames}. Każdy odczytano osobno. Najwyższy poziom to {level}
    ({name}).
  file-per-length: >-
    Wiersz „{title}” wspomina o tłumieniu na jednostkę długości. Tabelę uznano za tłumienie całego kabla.
  file-gain-circular: >-
    Kolumna „{heading}” podaje zysk dla polaryzacji kołowej. Użyto go jako całkowitego zysku anteny. Dla
    jednej polaryzacji liniowej zysk jest o około 3 dB mniejszy, więc antena pomiarowa wymaga tabeli w dBi.
  file-gain-directions: >-
    Liczba kierunków w tabeli: {directions}. Użyto największego z ich zysków. Należy sprawdzić, czy obejmują
    maksimum wiązki.
