# The certificate in Polish, with the terms of the Decision's Polish text.
decimal-mark: ","

title:
  certificate: Certyfikat zgodności
  test-report: Sprawozdanie z badań
  pre-compliance: Sprawozdanie z badań wstępnych
  subject-eirp: Maska BEM (Block Edge Mask), średnia e.i.r.p.
  subject-trp: Maska BEM (Block Edge Mask), całkowita moc promieniowania

verdict:
  pass: Zgodny
  conditional_pass: Warunkowo zgodny
  inconclusive: Nierozstrzygnięty
  conditional_fail: Warunkowo niezgodny
  fail: Niezgodny
  none: Bez oceny

statement:
  pass: Badany obiekt spełnia wszystkie wymogi maski BEM.
  pass-relaxed: Badany obiekt spełnia wymogi maski BEM tylko po ich złagodzeniu, opisanym poniżej.
  conditional_pass: >-
    Żaden poziom nie przekracza wartości granicznej, ale co najmniej jeden zapas jest mniejszy od
    niepewności pomiaru.
  inconclusive: Pomiary nie rozstrzygają, czy obiekt spełnia wymogi maski BEM. Nie stwierdzono zgodności.
  conditional_fail: Co najmniej jeden poziom przekracza wartość graniczną, o mniej niż niepewność pomiaru.
  fail: Badany obiekt nie spełnia wymogów maski BEM.
  scope: >-
    Wyniki odnoszą się wyłącznie do badanego obiektu w stanie, w jakim go otrzymano. Dokument wolno
    powielać tylko w całości.

# The two marks that void a document keep their English word, for a reader with no Polish.
mark:
  simulated: SYMULACJA / SIMULATED
  provisional: TYMCZASOWE / PROVISIONAL
  estimate: OSZACOWANIE
  incomplete: NIEUKOŃCZONE

notice:
  simulated: Przyrządy były symulowane. Nie zmierzono żadnego urządzenia i dokument niczego nie dowodzi.
  provisional: Wartości granicznych nie porównano z tekstem urzędowym.
  estimate: Poziom obliczono z mocy na złączu i danych anteny. Nie wykonano pomiaru promieniowania.
  incomplete: Badanie przerwano przed końcem, więc nie może ono potwierdzić zgodności.
  deviation: Odstępstwo
  replacement: Dokument zastępujący
  replaces: "Niniejszy dokument zastępuje dokument nr {number}. Powód: {reason}"
  relaxed: Złagodzone wymogi
  with-and-without: "Wynik ze złagodzeniami: {relaxed}. Wynik bez nich: {unrelaxed}."
  relaxation: Złagodzenie {number}
  relaxation-terms: "{limit} w zakresie {range}, na podstawie {basis}. Dokument: {reference}"
  warnings: Ostrzeżenia
  see-findings: Przed wykorzystaniem wyniku należy przeczytać uwagi w rozdziale {section}.

label:
  number: Nr
  issued: Data wydania
  page: Strona
  of: z
  verdict: Wynik
  least-margin: Najmniejszy zapas
  least-margin-unproven: Zapas niepotwierdzony
  at: przy {frequency}
  segment: Segment {numbers}
  segments: Segmenty {numbers}
  figure: Rysunek {number}
  item: Badany obiekt
  serial: Nr seryjny {serial}
  firmware: oprogramowanie {firmware}
  customer: Zleceniodawca
  requirement: Wymaganie
  amended: Tekst ten został później zmieniony decyzją {amendment}. Zmienionych wymogów nie zastosowano.
  own-file: Wartości graniczne z własnego pliku laboratorium {file}
  block: Blok i stacja
  mask: "Maska: {name}"
  tested: Data badania
  site: Miejsce badania
  accreditation: Akredytacja {number}
  authorised: Osoba autoryzująca
  signature: Podpis
  not-stated: Nie podano
  end: Koniec dokumentu
  port: port {number}
  preamp: przedwzm.
  gated: bramkowanie
  connector: złącze antenowe

rule:
  label: Zasada decyzyjna
  simple: Prosta akceptacja
  guarded: Pasmo ochronne
  non-binary: Niebinarna
  simple-brief: zgodny, gdy zapas ≥ 0
  guarded-brief: zgodny, gdy zapas ≥ U
  non-binary-brief: pasmo ochronne równe U
  simple-full: >-
    Prosta akceptacja (ILAC-G8:09/2019). Segment jest zgodny, jeżeli jego zapas nie jest ujemny.
    Niepewności nie uwzględnia się, więc dla poziomu równego wartości granicznej ryzyko błędnej decyzji
    sięga 50 %.
  guarded-full: >-
    Akceptacja z pasmem ochronnym (ILAC-G8:09/2019). Segment jest zgodny, jeżeli jego zapas wynosi co
    najmniej tyle, ile niepewność rozszerzona U, a w przeciwnym razie jest niezgodny. Ryzyko błędnej
    akceptacji nie przekracza około 2,5 %.
  non-binary-full: >-
    Zasada niebinarna z pasmem ochronnym równym niepewności rozszerzonej U (ILAC-G8:09/2019). Zapas równy
    co najmniej U oznacza zgodność, od zera do U – zgodność warunkową, od −U do zera – niezgodność
    warunkową, a poniżej −U – niezgodność.

section:
  results: Wyniki
  conditions: Wyniki w poszczególnych warunkach
  unrelaxed: Wyniki bez złagodzeń
  sphere: Promieniowanie we wszystkich kierunkach
  gaps: Brakujące pomiary
  findings: Uwagi i odstępstwa
  item: Obiekt i warunki badania
  method: Metoda
  corrections: Poprawki
  uncertainty: Niepewność pomiaru
  checks: Sprawdzenia kontrolne
  equipment: Wyposażenie pomiarowe
  sweeps: Nastawy analizatora
  photographs: Fotografie
  record: Zapis badania i weryfikacja

column:
  number: Nr
  range: Zakres
  source: Podstawa
  bandwidth: Pasmo odniesienia
  worst: Najgorsze okno
  level: Poziom
  limit: Limit
  margin: Zapas
  uncertainty: U
  verdict: Wynik
  condition: Warunki
  temperature: Temperatura
  supply: Zasilanie
  carriers: Nośne
  rated-power: Moc znamionowa
  trp: TRP
  peak: Największa e.i.r.p.
  direction: Kierunek maksimum
  directivity: Kierunkowość
  step: Krok siatki
  holes: Brakujące kierunki
  rbw: RBW
  vbw: VBW
  points: Punkty
  sweep-time: Czas przemiatania
  measured-on: Tor pomiarowy
  path-loss: Tłumienie toru
  feeder: Tłumienie fidera
  gain: Zysk anteny
  efficiency: Sprawność anteny
  duty: Wypełnienie
  ports: Porty
  floor: Szum stanowiska
  contribution: Składowa
  value: Wartość
  distribution: Rozkład
  divisor: Dzielnik
  check: Sprawdzenie
  measured: Zmierzono
  expected: Oczekiwano
  difference: Różnica
  tolerance: Tolerancja
  outcome: Ocena
  period: Okres
  equipment: Wyposażenie
  use: Zastosowanie
  serial: Nr seryjny
  certificate: Świadectwo wzorcowania
  due: Termin wzorcowania
  detector: Detektor
  attenuation: Tłumik
  sweeps: Przebiegi
  time: Łączny czas

results:
  legend: >-
    Każdy wiersz dotyczy okna o najmniejszym zapasie w danym segmencie. Poziom i limit (wartość graniczną)
    podano w paśmie odniesienia tego wiersza, zapas to limit pomniejszony o poziom, a U to niepewność
    rozszerzona. Oceny dokonano na wartościach niezaokrąglonych; poziomy zaokrąglono w górę, a zapasy w dół.
  worst-case: Dla każdego segmentu podano najgorszy przypadek spośród wszystkich warunków.
  by-condition: Zapasy w dB. Wynik podano wszędzie tam, gdzie jest inny niż zgodny.
  gaps: "Żaden przebieg nie rozstrzyga o tych zakresach. Wystarczy pomiar detektorem RMS z nastawami:"

plot:
  frequency: Częstotliwość (MHz)
  eirp: e.i.r.p. (dBm w paśmie odn.)
  trp: TRP (dBm w paśmie odn.)
  level: Poziom
  limit: Limit
  unrelaxed: Bez złagodzeń
  floor: Szum stanowiska
  worst: Najgorsze okno
  failing: Niezgodność
  undecided: Nierozstrzygnięty
  margin: Zapas
  segment-row: Segment
  bandwidth-row: Pasmo
  lower-edge: Dolna granica bloku
  upper-edge: Górna granica bloku
  vertical-cut: Przekrój φ = {angle}
  conical-cut: Przekrój θ = {angle}
  sphere-scale: e.i.r.p. (dBm)
  band-caption: >-
    Cała maska. Każdy segment narysowano w jego paśmie odniesienia, podanym nad wykresem, więc przy zmianie
    pasma poziom i limit zmieniają się skokowo.
  edges-caption: >-
    Granice bloku. Poziom narysowano w środku okna; skrajne okno segmentu przedłużono do granicy, do której sięga.
  sphere-caption: e.i.r.p. w paśmie {bandwidth} w funkcji kierunku, z zaznaczonym maksimum, oraz główne przekroje w dBm.

findings:
  none: Nie było odstępstw od metody ani uwag.
  no-deviations: Nie odnotowano odstępstw od metody.
  deviation: Odstępstwo
  warning: Ostrzeżenie
  note: Uwaga

item:
  manufacturer: Producent
  model: Model
  serial: Numer seryjny
  firmware: Oprogramowanie
  description: Opis
  condition: Stan przy przyjęciu
  received: Data przyjęcia
  environment: Warunki środowiskowe
  supplied: Dane dostarczone przez zleceniodawcę
  supplied-note: Dane te zadeklarowano, a nie zmierzono. Wynik od nich zależy, a laboratorium za nie nie odpowiada.
  gain: Zysk anteny
  feeder: Tłumienie fidera
  efficiency: Sprawność anteny
  size: Wymiar anteny
  rated-power: Moc znamionowa
  carriers: Nośne
  carrier: "{bandwidth} przy {centre}"
  ports: Porty antenowe
  duty: Współczynnik wypełnienia
  period: Okres ramki
  national-limit: Krajowy limit w granicach bloku
  extra-tdd: Dodatkowy krajowy zakres TDD
  neighbours: Sąsiadujące bloki
  placement: Umiejscowienie anteny
  from-file: z pliku {file}

method:
  conducted: >-
    Pomiar na złączu antenowym. Każdy punkt przebiegu skorygowano, dla jego częstotliwości, o wpływ toru,
    fidera i anteny.
  radiated: >-
    Pomiar promieniowania. Każdy punkt przebiegu skorygowano, dla jego częstotliwości, o tłumienie toru
    i pola pomiarowego.
  saved-sphere: Poziomy pochodzą z zapisanej charakterystyki przestrzennej.
  windows: >-
    Moc całkuje się w oknie o szerokości pasma odniesienia, przesuwanym po każdym segmencie punkt po
    punkcie. Szumu stanowiska nigdy nie odejmuje się w celu wykazania zgodności, a to, czego przebiegi nie
    dowodzą, pozostaje nierozstrzygnięte.
  distance: "Odległość pomiarowa w torze „{path}”: {distance}."
  readings: Przyjęta interpretacja przepisów

corrections:
  legend: >-
    Wartości dla najgorszego okna każdego segmentu. Tłumienie fidera odejmuje się, a pozostałe poprawki
    dodaje. W pomiarze promieniowania tłumienie toru obejmuje pole pomiarowe. Szum stanowiska to jego
    własny poziom przy wyłączonym nadajniku.

budget:
  legend: Niepewności standardowe w dB, według segmentów, złożone jako pierwiastek z sumy kwadratów (JCGM 100:2008).
  combined: Złożona, u
  expanded: Rozszerzona, U (k = 2)
  coverage: U to iloczyn u i współczynnika rozszerzenia k = 2; prawdopodobieństwo rozszerzenia wynosi około 95 %.
  missing: "Nie podano niepewności, ponieważ brakuje następujących danych: {names}."
  undeclared: Nie podano niepewności, ponieważ nie zadeklarowano jej w planie.
  none: Nie zmierzono żadnego poziomu, więc nie podaje się niepewności.

checks:
  rated-power: Nośna a moc znamionowa
  power-meter: Miernik mocy a analizator
  path: Nośna widziana przez tor
  agrees: W tolerancji
  differs: Poza tolerancją
  bursts: Nadawanie impulsowe, zmierzone w dziedzinie czasu

equipment:
  none: Zapisane pliki oceniono bez opisu stanowiska.
  path: "Tor: {names}"
  unidentified: Według pliku stanowiska

sweeps:
  others: "Pozostałe przebiegi w zapisie badania: {counts}."
  more: "Liczba dalszych grup nastaw, dostępnych w zapisie badania: {count}."

record:
  id: Zapis badania
  software: Oprogramowanie
  fingerprint: SHA-256 zapisu
  limits-file: Plik wartości granicznych
  saved: Zapisane pliki
  how: >-
    Do pliku PDF dołączono cały zapis badania: wszystkie pliki wejściowe i surowe przebiegi. Polecenie
    „bembench verify” porównuje go z tymi stronami i ponownie oblicza każdy segment. Bez podpisu
    elektronicznego dowodzi to spójności dokumentu, ale nie jego pochodzenia.

in-full:
  number: Numer dokumentu
  lab: Laboratorium
  address: Adres
  accreditation: Akredytacja
  footer: Stopka

station:
  base: Stacja bazowa
  terminal-fixed: Stacja końcowa stacjonarna lub instalowana
  terminal-mobile: Stacja końcowa ruchoma lub nomadyczna
  aas: aktywny system antenowy

duplex:
  fdd: FDD
  tdd: TDD
  downlink-only: tylko łącze „downlink”
  synchronised: zsynchronizowany

basis:
  agreement: umowy między operatorami
  mitigation: równoważnej techniki osłabiania zakłóceń

combination:
  sum: zmierzone kolejno i zsumowane
  add-10logn: zmierzono jeden i dodano 10 log N
  per-antenna: każdy oceniony osobno

distribution:
  normal: normalny
  rectangular: prostokątny
  u-shaped: typu U

purpose:
  floor: szum stanowiska
  emission: emisja
  carrier: kontrola nośnej
  step: większe tłumienie
  look: szukanie nośnej

glossary:
  analyser: analizator
  power_meter: miernik mocy
  switch: przełącznik
  generator: generator
  positioner: pozycjoner
  theta: pozycjoner, oś θ
  phi: pozycjoner, oś φ
  polarisation: polaryzacja
  transmitter: nadajnik
  equipment: badany obiekt
  receive antenna: antena odbiorcza
  rms: RMS
  sample: próbkujący
  peak: szczytowy
  negative-peak: szczytowy ujemny
  voltage-average: średnia napięcia
  log-average: średnia logarytmiczna
  unknown: nieznany
  power: uśrednianie mocy
  voltage: uśrednianie napięcia
  log: uśrednianie logarytmiczne
  max-hold: zatrzymanie maksimum
  min-hold: zatrzymanie minimum

# What the built-in limits files say in English.
limits:
  Commission Decision 2008/477/EC: Decyzja Komisji 2008/477/WE
  Commission Decision 2008/477/EC as amended by Implementing Decision (EU) 2020/636: >-
    Decyzja Komisji 2008/477/WE zmieniona decyzją wykonawczą (UE) 2020/636
  OJ L 163, 24.6.2008: Dz.U. L 163 z 24.6.2008
  OJ L 149, 12.5.2020: Dz.U. L 149 z 12.5.2020
  2008/477/EC: 2008/477/WE
  2020/636: 2020/636
  (EU) 2020/636: (UE) 2020/636
  unrestricted: nieograniczona
  restricted: ograniczona
  restricted-placement: ograniczona, z ograniczeniami dotyczącymi umiejscowienia anteny
  Table 1: Tabela 1
  Table 2: Tabela 2
  Table 3: Tabela 3
  Table 4: Tabela 4
  Table 5: Tabela 5
  Table 6: Tabela 6
  In-block: W granicach bloku
  Transitional: Obszar przejściowy
  Baseline: Wymóg podstawowy
  Restricted block: Blok ograniczony
  Restricted placement: Ograniczone umiejscowienie
  Radio astronomy: Radioastronomia
  Terminal: Stacja końcowa

messages:
  over-limit: Przekroczono wartość graniczną.
  over-limit-at: Przekroczono wartość graniczną. Najsilniejszy punkt leży przy {frequency_hz}.
  within-uncertainty: Poziom różni się od wartości granicznej o mniej niż niepewność rozszerzona, równa {uncertainty_db}.
  no-limit: Nie obowiązuje tu wartość graniczna, więc poziom podano bez oceny.
  uncovered: Nie wykonano pomiaru od {start_hz} do {stop_hz}. Należy dodać przebieg obejmujący ten zakres.
  points-sparse: >-
    Odstęp punktów jest większy niż RBW ({rbw_hz}), więc emisja może się między nimi ukryć. Należy zwiększyć
    liczbę punktów lub zawęzić zakres, aby uzyskać odstęp {spacing_hz}.
  noise-limited: >-
    Szum własny stanowiska przesłania wartość graniczną. Potrzebna jest czułość lepsza o {decibels} dB:
    należy użyć toru o mniejszym tłumieniu za filtrem zaporowym nośnej albo przedwzmacniacza.
  floor-unmeasured: >-
    Odczyt przy {frequency_hz} przekracza wartość graniczną, ale nie zmierzono tam szumu stanowiska.
    Należy go zmierzyć przy wyłączonym nadajniku.
  within-scatter: >-
    Odczyt przy {frequency_hz} nie spełnia wymogu o mniej, niż wynosi jego rozrzut. Aby wydłużyć pomiar,
    należy zmniejszyć „scatter” w sekcji „sweep” planu.
  unconfirmed: >-
    Odczyt przy {frequency_hz} przekracza wartość graniczną, ale nie powtórzono go z większym tłumieniem,
    więc mógł powstać w analizatorze. Pomiar należy powtórzyć.
  moved: >-
    Poziom przy {frequency_hz} zmienia się wraz z tłumieniem, więc powstaje w analizatorze albo jest
    niestabilny. Należy obniżyć „mixer_level” analizatora w pliku stanowiska lub odfiltrować nośną.
  unsteady: >-
    Jeden przebieg wykazał przy {frequency_hz} emisję ponad wartość graniczną, a inny nie. Może ona być
    przerywana: „least_dwell” w sekcji „sweep” planu należy ustawić na kilka jej okresów.
  segment-narrow: >-
    Segment jest węższy niż okno {bandwidth_hz}. Jego moc nie przekracza wartości granicznej, ale gęstość
    mocy ją przekracza, a przepisy nie wskazują, która z nich rozstrzyga.
  uncertainty-unknown: Zasada decyzyjna wymaga niepewności. Należy podać dane w pliku stanowiska lub w planie.
  incomplete: Badanie przerwano przed końcem. Można je kontynuować z opcją --resume.

  overloaded: Analizator był przesterowany. Należy zwiększyć tłumienie toru.
  detector-unknown: Nie wiadomo, czy detektor mierzy moc. Należy użyć detektora RMS.
  reads-low: >-
    Nastawa „{setting}” może zaniżać odczyt, więc przebieg nie dowodzi zgodności. Należy użyć detektora
    RMS, z uśrednianiem mocy lub bez uśredniania.
  reads-high: >-
    Detektor szczytowy i zatrzymanie maksimum zawyżają poziom szumu, więc przebieg nie dowodzi
    niezgodności. Pomiar należy powtórzyć detektorem RMS.
  video-narrow: >-
    Pasmo wideo {vbw_hz} przy RBW {rbw_hz} może zaniżać odczyt, więc przebieg nie dowodzi zgodności.
    Należy je ustawić na trzykrotność RBW.
  too-few-averages: >-
    Detektor próbkujący wymaga tu uśredniania mocy (najmniejsza liczba przebiegów: {count}). Należy je
    włączyć albo użyć detektora RMS.
  rbw-wide: >-
    RBW {rbw_hz} jest szersze niż okno i zawyża odczyt, więc przebieg nie dowodzi niezgodności. Należy
    użyć RBW nie większego niż {most_hz}.
  rbw-skirt: Zbocze filtru RBW {rbw_hz} przepuszcza silniejszy sygnał spoza segmentu. Należy zawęzić RBW.
  sphere-holes: >-
    Charakterystyka przestrzenna jest niepełna (brakujące kierunki: {count}), więc nie dowodzi zgodności.
    Należy uzupełnić pomiar.

  duty-unknown: Stacja nadaje impulsowo, a współczynnik wypełnienia nie jest znany. Należy dodać „duty_cycle” do planu.
  timing-unmeasured: Nie zmierzono przebiegu czasowego nadajnika. Pomiar należy powtórzyć.
  timing-irregular: >-
    Przerwy w nadawaniu nie mają stałego okresu. Należy włączyć tryb testowy ze stałą ramką, a jeżeli trwa
    ona ponad 20 ms, podać w planie „frame_period”.
  duty-differs: >-
    Zmierzony współczynnik wypełnienia wynosi {measured_percent}, a plan podaje {plan_percent}. Należy
    poprawić „duty_cycle” lub ramkę stacji.
  period-differs: >-
    Zmierzony okres wynosi {measured_s}, a plan podaje {plan_s}. Należy poprawić „frame_period” lub ramkę stacji.
  part-frames: >-
    Punkty nie obejmują całych ramek, więc niektóre mogą ominąć impuls. Należy włączyć bramkowanie albo
    ustawić czas przemiatania na {sweep_s}.
  gate-wrong: Bramka była otwarta, gdy nadajnik nie nadawał. Należy sprawdzić wyzwalanie ramką.
  bursts-undeclared: >-
    Plan opisuje nadajnik o pracy ciągłej, ale nadaje on przez {duty_percent} czasu. Poziomy są średnimi
    z czasu nadawania.

  no-carrier: W bloku nie znaleziono nośnej. Należy sprawdzić, czy nadajnik jest włączony, a tor podłączony.
  carrier-unmeasured: Nie zmierzono nośnej. Najpierw należy zmierzyć cały blok w torze, który go obejmuje.
  carrier-missing: Nie znaleziono podanej w planie nośnej przy {centre_hz}. Stację należy ustawić na kanały z planu.
  power-differs: >-
    Moc nośnej na złączu wynosi {measured_dbm}, a moc znamionowa {rated_dbm}. Należy odszukać tłumienie
    lub wzmocnienie pominięte w pliku stanowiska bądź w planie albo poprawić „rated_power”.
  meter-disagrees: >-
    Miernik mocy wskazuje na złączu {meter_dbm}, a analizator {analyser_dbm}. Oba tory należy porównać
    z plikiem stanowiska.
  meter-unread: Miernik mocy nie dał ważnego odczytu. Należy sprawdzić jego tor i zakres.
  path-differs: >-
    Poziom nośnej w torze „{path}” różni się o {difference_db} od wynikającego z pliku stanowiska. Kabel
    może być odłączony, w pliku może brakować elementu albo nadajnik mógł przestać nadawać.
  path-unprovable: >-
    Toru „{path}” nie da się odróżnić od odłączonego kabla, bo pozostałość nośnej leży poniżej jego szumu.
    Należy użyć filtru o mniejszym tłumieniu zaporowym albo przedwzmacniacza.
  path-unwitnessed: >-
    Nośnej nie sprawdzono przed tym przebiegiem i po nim w torze „{path}”. Badanie można kontynuować z opcją --resume.
  compressed: >-
    Po zwiększeniu tłumienia poziom nośnej w torze „{path}” wzrósł o {moved_db}, więc analizator pracował
    w kompresji. Należy obniżyć jego „mixer_level” w pliku stanowiska.

  saved-files: >-
    Poziomy pochodzą z zapisanych plików. Nie sprawdzono szumu stanowiska ani liniowości analizatora, więc
    przekroczenie wartości granicznej może pochodzić od samego stanowiska.
  judged-again: Pomiary wykonano dla zapisu {original}, a tutaj oceniono je ponownie według innego planu.
  no-meter: Nie odczytano miernika mocy, więc nośną porównano tylko z mocą znamionową.
  no-rated-power: Plan nie podaje mocy znamionowej, więc niezadeklarowane tłumienie toru nie zostałoby wykryte.
  no-uncertainty: Laboratorium nie podało wszystkich danych do budżetu niepewności, więc niepewności nie określono.
  trp-estimate: >-
    OSZACOWANIE: całkowitą moc promieniowania obliczono z mocy na złączu i zadeklarowanej sprawności
    anteny, równej {efficiency_percent}. Nie wykonano pomiaru promieniowania.
  trp-from-ports: >-
    Całkowitą moc promieniowania wyznaczono z mocy na portach, przy sprawności anteny {efficiency_percent}.
  ports-sum: "Moce na portach (liczba portów: {count}) zmierzono kolejno i zsumowano."
  ports-add-10logn: Zmierzono jeden port, a jego poziom zwiększono o 10 log10({count}), aby odpowiadał wszystkim portom.
  ports-per-antenna: "Każdy port (liczba portów: {count}) oceniono osobno i podano wynik najgorszy."
  gain-not-loss: >-
    Element „{name}” ma wzmocnienie {gain_db}, choć oczekiwano tłumienia. Należy sprawdzić znak albo
    zadeklarować „amplifier: true”.
  pattern-other-band: >-
    Charakterystykę anteny wyznaczono dla {pattern_hz}, poza zakresem od {start_hz} do {stop_hz}. Jej zysk
    może tu być inny.
  antenna-size-unknown: Plan nie podaje wymiaru anteny, więc nie można było sprawdzić odległości ani kroku siatki.
  near-field: Odległość {distance_m} nie sięga strefy dalekiej, która dla tej anteny zaczyna się od {far_field_m}.
  grid-coarse: Krok siatki {step_deg} jest zbyt duży dla tej anteny, która wymaga kroku najwyżej {needed_deg}.
  reading-own: "{text}"

  term-analyser: analizator
  term-element: "{name}"
  term-vswr: WFS ({name})
  term-mismatch: niedopasowanie
  term-antenna: antena i fider
  term-distance: odległość
  term-site: pole pomiarowe
  term-duty: współczynnik wypełnienia
  term-scatter: rozrzut
  term-declared: zadeklarowana w planie

  file-level-offset: >-
    Poziomy w pliku zawierają już poprawkę: „{setting}” wynosi {offset_db}. Nie należy jej uwzględniać
    ponownie w torze.
  file-transducer: >-
    Poziomy w pliku uwzględniają już przetwornik lub tablicę poprawek ({name}). Nie należy ich uwzględniać
    ponownie w torze.
  file-radiated-heading: >-
    Nagłówek „{heading}” wskazuje na poziom promieniowany, ale przebieg traktuje się jak pomiar na złączu.
    Zysku anteny nie należy liczyć dwukrotnie.
  file-frequency-offset: >-
    Analizator dodał do zapisanych częstotliwości przesunięcie {offset_hz}. Użyto ich tak, jak je zapisano.
  file-detector-unrecognised: Plik podaje nierozpoznany detektor „{name}”, więc detektor trzeba wskazać.
  file-rbw-not-3db: >-
    Podane pasmo rozdzielczości {rbw_hz} nie jest szerokością trzydecybelową. Przyjęto filtr Gaussa
    o szerokości trzydecybelowej {width_hz}.
  file-impedance: Plik odniesiono do {ohms} Ω, a nie do 50 Ω. Niedopasowania nie skorygowano.
  file-filler: "Punkty puste lub z wartością zastępczą uznano za niezmierzone: {points}."
  file-repeated-frequencies: "Wiersze z powtórzoną częstotliwością: {points}. Zachowano wyższy poziom."
  file-zero-span-left-out: "{name} to przebieg czasowy, więc go pominięto."
  file-part-of-span: Wiersze obejmują tylko część podanego w nagłówku zakresu o szerokości {span_hz}.
  file-spectrogram: Odczytano tylko pierwszy przebieg tego spektrogramu.
  file-taken-as-loss: Kolumnę „{heading}” uznano za tłumienie, więc liczba dodatnia oznacza osłabienie sygnału.
  file-directions-differ: Tłumienia Tx i Rx w pliku różnią się najwyżej o {apart_db}. Użyto większego.
  file-gain-not-loss: >-
    Plik wykazuje wzmocnienie {gain_db} przy {frequency_hz}, choć oczekiwano tłumienia. Jeżeli nie jest to
    wzmacniacz, należy sprawdzić znak i kierunek.
  file-gain-taken-as-dbd: >-
    Zysk „{gain}” w pliku {file} nie ma podanego odniesienia. Zgodnie z konwencją formatu przyjęto dBd
    i dodano 2,15 dB.
  file-gain-taken-as-dbi: Kolumnę „{heading}” uznano za zysk w dBi.
  file-gain-and-factor-differ: Zysk i współczynnik antenowy w tabeli różnią się najwyżej o {apart_db}. Użyto zysku.
  file-pattern-above-gain: >-
    Przekroje w pliku {file} mają wartości obu znaków, więc charakterystyka może przewyższać podany zysk.
    Użyto podanego zysku.
  file-directive-gain: Charakterystyka podaje zysk kierunkowy, który pomija straty anteny, a więc zawyża wynik.
  file-several-patterns: "Liczba charakterystyk w pliku: {patterns}. Użyto tej dla {frequency_hz}."
  file-pattern-elsewhere: Charakterystyka dotyczy {pattern_hz}. Przy {frequency_hz} zysk może być inny.

  off-raster: Granice bloku nie leżą na rastrze {step_hz}. Maskę wyznaczono dla podanych granic.
  guard-uplink: >-
    Ten blok niepodlegający ograniczeniom leży bliżej niż {guard_hz} od łącza „uplink” FDD. Według motywu 8
    pasmo ochronne powinno pozostać niewykorzystane albo podlegać ograniczonemu BEM.
  guard-downlink: >-
    Ten blok zajmuje pasmo ochronne o szerokości {guard_hz} przy łączu „downlink” FDD. Motyw 8 to dopuszcza,
    przy zwiększonym ryzyku zakłóceń.
  guard-neighbour: >-
    Ten blok niepodlegający ograniczeniom leży bliżej niż {guard_hz} od niesynchronizowanego bloku od
    {start_hz} do {stop_hz}. Według motywu 8 pasmo ochronne powinno pozostać niewykorzystane albo podlegać
    ograniczonemu BEM.
  limits-provisional: >-
    TYMCZASOWE: wartości granicznych ({regulation}) nie porównano z tekstem urzędowym. Należy je sprawdzić
    i odnotować to w polu „limits_checked” planu.
  limits-checked: "Laboratorium sprawdziło tymczasowe wartości graniczne ({regulation}): {reference}"
  national-limit: Limit w granicach bloku, {limit_dbm} w paśmie {bandwidth_hz}, jest limitem krajowym zadeklarowanym w planie.
  placement: "Umiejscowienia anteny nie oceniano. Zadeklarowany warunek krajowy: {condition}"
  placement-undeclared: >-
    Ta maska obowiązuje tylko przy krajowym warunku dotyczącym umiejscowienia anteny, a plan żadnego nie
    deklaruje. Należy go podać w polu „placement” planu.
  raised-to-baseline: >-
    Zgodnie z planem wartości graniczne związane z umiejscowieniem anteny podniesiono do poziomu wymogu
    podstawowego tam, gdzie jest on wyższy.
  no-radio-astronomy-limit: Plan deklaruje ochronę radioastronomii, ale ta maska nie ma dla niej wartości granicznej.
  in-block-only: >-
    Wymaganie ({source}) nie określa dla tej stacji wartości granicznej emisji pozapasmowej, więc oceniono
    tylko moc w granicach bloku.

  reading-beyond-band: >-
    Wymóg podstawowy +4 dBm/MHz oraz wymogi specyficzne dla bloku kończącego się na 2690 MHz sięgają
    2695 MHz. Poza tym na zewnątrz zakresu nie obowiązuje żadna wartość graniczna.
  reading-window-centre: Przesunięcie w stosunku do granicy bloku liczy się do środka okna pomiarowego.
  reading-table-5-as-printed: >-
    Tabelę 5 stosuje się dosłownie. Jej wartości nie podnosi się do wymogu podstawowego z tabeli 1, chyba
    że żąda tego plan.
  reading-placement-declared: >-
    Spełnienie krajowego warunku dotyczącego umiejscowienia anteny deklaruje się w planie; nie podlega ono ocenie.
  reading-restricted-has-no-transition: >-
    Blok podlegający ograniczeniom musi spełniać wymóg podstawowy od swojej granicy, bez obszaru przejściowego.
  reading-burst-mean: Średnia moc nadajnika pracującego impulsowo to jego średnia moc w czasie nadawania.
  reading-ports: Decyzja nie określa sposobu łączenia mocy portów antenowych, więc określa go plan.
  reading-no-tolerance: Do żadnej wartości granicznej nie dodaje się tolerancji pomiarowej.
  reading-mask-only: >-
    Maska BEM jest warunkiem zezwolenia. Zgodność z nią nie przesądza o zgodności z normami dotyczącymi
    urządzeń, które nadal obowiązują.

  fault-overcome: "Przyrząd ({role}) raz zawiódł; połączono go i ustawiono ponownie, a krok powtórzono: {fault}"
  set-aside: >-
    Kontrola nośnej w torze „{path}” nie powiodła się, więc stanowisko ustawiono ponownie i powtórzono odczyty
    wykonane od ostatniej udanej kontroli. Unieważnione odczyty pozostają w zapisie badania i nie są oceniane.
  resumed: Badanie przerwano i wznowiono z tym samym planem, plikiem stanowiska i przyrządami.
  log-incomplete: Części komunikacji z przyrządami nie udało się zapisać w dzienniku.
  full-power-by-command: Stację końcową ustawiono poleceniem stanowiska na górną granicę zakresu regulacji mocy.
  full-power-by-operator: Operator potwierdził, że stacja końcowa pracowała na górnej granicy zakresu regulacji mocy.
  overdue: Termin wzorcowania wyposażenia „{name}” upłynął {due}.
  overdue-deviation: "Termin wzorcowania wyposażenia „{name}” upłynął {due}. Użyto go z powodu: {reason}"
  serial-differs: Przyrząd ({name}) ma numer seryjny {found}, a plik stanowiska podaje {listed}.
  serial-differs-deviation: >-
    Przyrząd ({name}) ma numer seryjny {found}, a plik stanowiska podaje {listed}. Użyto go z powodu: {reason}
  corrected-twice: >-
    Plik {file} zawiera już poprawkę, a dodano do niej tłumienie toru „{path}”. Należy się upewnić, że tego
    samego tłumienia nie policzono dwukrotnie.
  one-direction: >-
    Przyjęto, że plik {file} podaje e.i.r.p. w kierunku maksimum, dla obu polaryzacji. Kierunku tego tutaj
    nie wyszukiwano.
  pattern-estimate: >-
    OSZACOWANIE: rozkład promieniowania obliczono z charakterystyki w pliku {file} i mocy na złączu
    {power_dbm}, z czego {window_dbm} przypada na najgorsze okno. Nie został on zmierzony.
