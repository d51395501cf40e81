# bench/messages/scope.yaml in Polish.
messages:
  scope-partial: >-
    Zakres oceny w planie to od {start_hz} do {stop_hz}. Poza nim niczego nie oceniono, więc wynik jest
    CZĘŚCIOWY i nie wykazuje zgodności.
