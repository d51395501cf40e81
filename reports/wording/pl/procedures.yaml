# bench/messages/procedures.yaml in Polish.
messages:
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
  path-proved-by-tone: >-
    Tor „{path}” sprawdzono sygnałem generatora w paśmie przepustowym. Pozostałość nośnej różniła się o
    {difference_db} od wynikającej z pliku stanowiska i nie zmieniała się.
  conditions-alike: >-
    Warunki „{first}” i „{second}” mają w pliku stanowiska te same polecenia, więc nic nie zmieniło stanu stacji między
    nimi. Jeżeli nie jest to celowe powtórzenie, badane są tylko jedne z nich i należy poprawić polecenia.
  path-vouched: >-
    Toru „{path}” nie sprawdzono: pozostałość nośnej różniła się o {difference_db} od wynikającej z pliku
    stanowiska. Operator poręczył za tor z powodu: {reason}
  path-to-vouch-for: >-
    {doubt} Można poręczyć, że tor „{path}” jest połączony zgodnie z plikiem stanowiska. Świadectwo poda
    to jako odstępstwo.
  thinned-grid: >-
    Sferę zmierzono w {count} kierunkach, co wystarcza do wyznaczenia całkowitej mocy promieniowanej anteny o
    rozmiarze do {size_m}. Liczba kierunków w kolejnych pierścieniach od bieguna do bieguna: {rings}.
