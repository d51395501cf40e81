# bench/messages/bounds.yaml in Polish.
messages:
  points-coarse: >-
    Prążek między dwoma punktami może być zaniżony na tyle, że przy {frequency_hz} sięga wartości
    granicznej. Należy użyć RBW nie większego niż {rbw_hz} i odstępu punktów do {spacing_hz}.
  rbw-blurs: >-
    Filtr RBW {rbw_hz} rozmywa moc poza okno przy {frequency_hz} na tyle, że może ukryć przekroczenie.
    Należy użyć RBW nie większego niż {finer_hz}. Żadne RBW nie rozstrzygnie o tonie leżącym dokładnie na końcu segmentu.
  watch-short: >-
    Przebieg trwał {dwell_s} na każde RBW, a „least_dwell” w planie wynosi {needed_s}. Emisja występująca
    raz na ramkę mogła zostać pominięta. Pomiar należy powtórzyć z tym planem.
  watch-ripple: >-
    Przy czasie {dwell_s} na każde RBW odczyt emisji impulsowej przy {frequency_hz} może leżeć po obu
    stronach wartości granicznej. Należy trzykrotnie zwolnić przemiatanie albo zwiększyć „least_dwell” w
    sekcji „sweep” planu.
  carrier-varies: >-
    Moc nośnej zmienia się o {depth_db} co {period_s}, a przebieg przy {frequency_hz} nie objął pełnych
    okresów. Należy użyć sygnału testowego o stałej mocy.
  carrier-wanders: >-
    Moc nośnej zmienia się o {depth_db} bez wykrywalnego okresu, co wystarcza, by sięgnąć wartości
    granicznej. Należy użyć sygnału testowego o stałej mocy.
  glimpsed: >-
    Szybki przebieg natrafił przy {frequency_hz} na emisję ponad wartość graniczną, a żaden przebieg nie
    trwał tam {needed_s} na każde RBW. Pomiar należy powtórzyć wraz z pomiarami rozstrzygającymi.
  sweep-time-unknown: >-
    Stacja nadaje impulsowo, a czas przemiatania nie jest znany, więc przebieg mógł minąć emisję między
    impulsami. Należy go podać opcją --sweep-time. Bez bramkowania musi on wynosić co najmniej {sweep_s}.
  may-be-steady: >-
    Emisja przy {frequency_hz} przekracza wartość graniczną, jeżeli występuje tylko w impulsach, a nie
    przekracza jej, jeżeli jest ciągła: poprawka na wypełnienie wynosi {duty_db}. Należy podłączyć
    wyzwalanie ramką i ustawić „frame_trigger” w pliku stanowiska.
  may-be-steady-saved: >-
    Emisja przy {frequency_hz} przekracza wartość graniczną, jeżeli występuje tylko w impulsach, a nie
    przekracza jej, jeżeli jest ciągła: poprawka na wypełnienie wynosi {duty_db}. Należy ją zmierzyć z
    bramkowaniem i podać opcję --gated.
  outside-gate: >-
    Przebieg bez bramkowania wykazał przy {frequency_hz} więcej niż bramkowany, więc emisja występuje na
    krańcach impulsów lub między nimi. Należy ją obejrzeć w dziedzinie czasu i sprawdzić zbocza impulsów
    nadajnika.
  noise-limited-with-preamp: >-
    Szum własny stanowiska przesłania wartość graniczną nawet z przedwzmacniaczem. Potrzebna jest czułość
    lepsza o {decibels} dB: należy użyć toru o mniejszym tłumieniu za filtrem zaporowym nośnej.
  own-floor: >-
    Przy {frequency_hz} przebieg leży na własnym płaskim tle, które może być szumem analizatora. Należy
    dodać przebieg o czułości lepszej o {decibels} dB. Jeżeli szum pochodzi od stacji, wykaże to przebieg
    przy wyłączonym nadajniku, podany opcją --floor.
  within-scatter-saved: >-
    Odczyt przy {frequency_hz} różni się od wartości granicznej o mniej niż trzykrotność rozrzutu, równego
    {scatter_db}. Należy tam zwolnić przemiatanie.
  phase-noise: >-
    Poziom przy {frequency_hz} odpowiada szumowi fazowemu tego analizatora, który rozmywa nośną. Dłuższy
    pomiar ani większe tłumienie tego nie zmienią. Należy odfiltrować nośną albo użyć analizatora o
    mniejszym szumie fazowym.
  step-noisy: >-
    Odczyt przy {frequency_hz} przekracza wartość graniczną, ale powtórzenie z większym tłumieniem leżało
    zbyt blisko szumu lub wartości granicznej, by to potwierdzić. Należy użyć toru o mniejszym tłumieniu
    za filtrem zaporowym nośnej albo zmniejszyć „scatter” w sekcji „sweep” planu.
    Jeżeli emisja pojawia się i zanika, należy zwiększyć „least_dwell” w sekcji „sweep” planu.
  polarisation-unstated: >-
    Przebieg nie podaje polaryzacji, a druga polaryzacja może dodać 3 dB. Należy ją podać opcją
    --polarisation: theta lub phi dla każdego z pary plików albo both.
  polarisation-missing: >-
    Plik {file} zawiera jedną polaryzację, a żaden plik o tych samych punktach i nastawach nie zawiera
    drugiej. Należy go dodać.
  sphere-coarse: >-
    Przy kroku {step_deg} moc zsumowana z wiązki tej anteny może leżeć po obu stronach wartości
    granicznej. Pomiar należy wykonać z krokiem {needed_deg}.
  beam-between-points: >-
    Wiązka między kierunkami odległymi o {step_deg} może sięgać wartości granicznej. Pomiar należy wykonać
    z krokiem {needed_deg} albo dodać kierunki wokół maksimum.
  contradiction: >-
    Plik {higher} wykazuje przy {frequency_hz} więcej, niż dopuszcza {lower}, więc jeden z nich jest
    błędny albo emisja jest przerywana. Należy sprawdzić, jak je wykonano, i powtórzyć pomiar wolnym
    przebiegiem.
  peak-unexplained: >-
    Plik {higher} zawiera przy {frequency_hz} szczyt ponad wartość graniczną, którego nie wykazuje
    {lower}, więc emisja jest przerywana. Jej średnią należy zmierzyć detektorem RMS, z czasem co najmniej
    {needed_s} na każde RBW.
  carrier-weaker: >-
    Nośna w pliku {file} jest o {deficit_db} słabsza, niż wynika z pliku {other} i z toru. Należy
    sprawdzić, czy nadajnik był włączony i czy plik stanowiska podaje wszystkie tłumiki oraz rzeczywiste
    tłumienie zaporowe filtru.
  carrier-outside: >-
    Przy {centre_hz}, poza blokiem z planu, jest nośna. Należy ustawić stację na kanał z planu albo
    poprawić „block”.
  carrier-drifts: >-
    Poziom nośnej w torze „{path}” zmienił się podczas badania o {moved_db}, co wystarcza, by sięgnąć
    wartości granicznej. Należy wygrzać stację, dokręcić złącza i powtórzyć pomiar.
  power-high: >-
    Moc nośnej na złączu wynosi {measured_dbm}, czyli więcej niż moc znamionowa {rated_dbm}. Należy
    sprawdzić, czy każdy wymieniony tłumik jest w torze, albo poprawić „rated_power”. W pomiarze promieniowania
    antena może mieć większy zysk, niż podaje plan.
  path-reads-high: >-
    Nośna w torze „{path}” jest o {difference_db} silniejsza, niż wynika z pliku stanowiska. Może brakować
    filtru lub wymienionego tłumika, filtr może tłumić słabiej, niż podaje „rejection”, albo podłączono
    inny tor.
  path-shortfall: >-
    Poziom nośnej w torze „{path}” różni się o {difference_db} od wynikającego z pliku stanowiska. Jeżeli
    to tłumienie na wszystkich częstotliwościach, poziom sięga wartości granicznej. Tor należy zmierzyć
    poleceniem „calibrate” i poprawić plik stanowiska.
  tone-differs: >-
    Sygnał generatora w torze „{path}” różni się o {difference_db} od wynikającego z pliku stanowiska. Należy
    sprawdzić, czy w torze jest właściwy filtr. Jeżeli tak, tor należy zmierzyć poleceniem „calibrate” i poprawić plik stanowiska.
  overloaded-saved: >-
    Plik podaje, że analizator był przesterowany. Pomiar należy powtórzyć z większym tłumieniem.
  peak-carrier-low: >-
    Nośna w pliku {file} jest o {deficit_db} niższa, niż powinien wskazać detektor szczytowy, więc tor może
    mieć niezadeklarowane straty. Należy sprawdzić tor i wykonać pomiar detektorem RMS.
  carrier-broken: >-
    Nośna w pliku {file} ma przerwy, więc stacja nadaje impulsowo, a przemiatanie minęło część częstotliwości
    między impulsami. Należy użyć bramkowania albo przeznaczyć całą ramkę na każde pasmo RBW w jednym przemiataniu
    i podać w planie 'duty_cycle'.
  floor-higher: >-
    Przy {frequency_hz} przebieg podany jako poziom szumów jest wyższy niż przebieg z włączonym nadajnikiem.
    Należy sprawdzić, czy pliki nie zostały zamienione i czy nie odbierano innego nadajnika.
  iq-pauses-unseen: >-
    W pliku {file} nie znaleziono przerw, więc może je ukrywać szum, a poziom może być średnią z całego czasu.
    Należy podać w planie 'rated_power' albo opcję --gated, jeśli całe nagranie mieści się w jednym impulsie.
  same-data: >-
    Te same dane podano dla więcej niż jednego portu, warunku lub polaryzacji, więc nie wszystkie zostały
    zmierzone. Należy sprawdzić te pliki: {files}.
  spheres-added: Zsumowano polaryzacje z plików {theta} i {phi}.
