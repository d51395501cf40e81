# bench/messages/evaluation.yaml in Polish.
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
    Odczyt przy {frequency_hz} leży zbyt blisko wartości granicznej, by przy jego rozrzucie go ocenić. Aby
    wydłużyć pomiar, należy zmniejszyć „scatter” w sekcji „sweep” planu.
  unconfirmed: >-
    Odczyt przy {frequency_hz} przekracza wartość graniczną, ale nie powtórzono go z większym tłumieniem,
    więc mógł powstać w analizatorze. Pomiar należy powtórzyć.
    Jeżeli emisja pojawia się i zanika, należy zwiększyć „least_dwell” w sekcji „sweep” planu.
  moved: >-
    Poziom przy {frequency_hz} zmienia się wraz z tłumieniem, więc powstaje w analizatorze albo jest
    niestabilny. Należy obniżyć „mixer_level” analizatora w pliku stanowiska lub odfiltrować nośną.
  unsteady: >-
    Przebieg {higher} wykazał przy {frequency_hz} emisję ponad wartość graniczną, a {lower} nie. Może ona
    być przerywana: „least_dwell” w sekcji „sweep” planu należy ustawić na kilka jej okresów.
  segment-narrow: >-
    Segment jest węższy niż okno {bandwidth_hz}. Jego moc nie przekracza wartości granicznej, ale gęstość
    mocy ją przekracza, a przepisy nie wskazują, która z nich rozstrzyga.
  uncertainty-unknown: Zasada decyzyjna wymaga niepewności. Należy podać dane w pliku stanowiska lub w planie.
  incomplete: Badanie przerwano przed końcem. Można je kontynuować z opcją --resume.
  overloaded: >-
    Analizator był przesterowany. Należy sprawdzić, czy każdy wymieniony tłumik jest w torze, i obniżyć
    „mixer_level” analizatora w pliku stanowiska.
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
    Przebieg trwał krócej niż ramkę na każde RBW, więc mógł minąć emisję między impulsami. Należy włączyć
    bramkowanie albo ustawić czas przemiatania na co najmniej {sweep_s}.
  gate-wrong: Bramka była otwarta, gdy nadajnik nie nadawał. Należy sprawdzić wyzwalanie ramką.
  bursts-undeclared: >-
    Plan opisuje nadajnik o pracy ciągłej, ale nadaje on przez {duty_percent} czasu. Poziomy są średnimi
    z czasu nadawania.
  no-carrier: W bloku nie znaleziono nośnej. Należy sprawdzić, czy nadajnik jest włączony, a tor podłączony.
  carrier-unmeasured: Nie zmierzono nośnej. Najpierw należy zmierzyć cały blok w torze, który go obejmuje.
  carrier-missing: Nie znaleziono podanej w planie nośnej przy {centre_hz}. Stację należy ustawić na kanały z planu.
  carrier-undeclared: >-
    Stacja nadaje także przy {frequency_hz}, gdzie plan nie podaje nośnej. Stację należy ustawić na kanały z planu albo
    poprawić „carriers”.
  power-differs: >-
    Moc nośnej na złączu wynosi {measured_dbm}, a moc znamionowa {rated_dbm}. Należy odszukać tłumienie
    lub wzmocnienie pominięte w pliku stanowiska bądź w planie albo poprawić „rated_power”.
  meter-disagrees: >-
    Miernik mocy wskazuje na złączu {meter_dbm}, a analizator {analyser_dbm}. Oba tory należy porównać
    z plikiem stanowiska.
  meter-not-asked: >-
    Stanowisko ma miernik mocy, ale go nie odczytano. Przerwane badanie należy wznowić. We własnej procedurze należy
    wywołać cross_check() w torze nośnej.
  meter-unread: Miernik mocy nie dał ważnego odczytu. Należy sprawdzić jego tor i zakres.
  path-differs: >-
    Poziom nośnej w torze „{path}” różni się o {difference_db} od wynikającego z pliku stanowiska. Kabel
    może być odłączony, w pliku może brakować tłumika albo nadajnik mógł przestać nadawać. Jeżeli filtr
    tłumi silniej, niż podaje „rejection”, należy to poprawić, dodać generator do sprawdzenia toru albo
    poręczyć za tor opcją --deviation. Ton ani poręczenie nie wystarczą, gdy nośna jest za słaba o ponad 30 dB.
  path-unprovable: >-
    Toru „{path}” nie da się odróżnić od odłączonego kabla, bo pozostałość nośnej leży poniżej jego szumu.
    Należy dodać do pliku stanowiska generator, który sprawdzi tor, albo poręczyć za tor opcją
    --deviation.
  path-unwitnessed: >-
    Nośnej nie sprawdzono przed tym przebiegiem i po nim w torze „{path}”. Przerwane badanie można
    kontynuować z opcją --resume, a zakończone należy powtórzyć.
  compressed: >-
    Po zwiększeniu tłumienia poziom nośnej w torze „{path}” wzrósł o {moved_db}, więc analizator pracował
    w kompresji. Należy obniżyć jego „mixer_level” w pliku stanowiska.
  saved-files: Poziomy pochodzą z zapisanych plików i nie zostały zmierzone przez ten program.
  judged-again: Pomiary wykonano dla zapisu {original}, a tutaj oceniono je ponownie według innego planu.
  judged-again-keys: "W planie zapisu {original} zmieniono klucze: {keys}."
  judged-again-after-fail: "Wynik zapisu {original} według jego własnego planu: NIEZGODNY."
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
  power-over-rating: >-
    Miernik mocy i analizator zgodnie wskazują, że stacja nadaje z mocą {measured_dbm}, większą niż
    znamionowa {rated_dbm}.
  carrier-averaged: Moc nośnej zmienia się o {depth_db} co {period_s}. Poziomy są średnimi z pełnych okresów.
  declared-too-small: >-
    Znane składowe budżetu niepewności dają łącznie {known_db}, czyli więcej niż „uncertainty” w planie.
    Użyto wartości większej.
  replaced-by-method: >-
    Te same pomiary oceniono ponownie ulepszoną metodą, która daje inne orzeczenie.
