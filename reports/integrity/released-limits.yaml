# The SHA-256 of every released version of each built-in limits file. When one changes, add a line.
2008-477.yaml:
  - 93357ade17be50ef54eba1bed26b5e404fec3a0c9a19acd0d8354d9abee99b48
2020-636.yaml:
  - d465d5afccbd0afd02b7ee33126f232d1bb73f2894cf68f2816c184d76ddf140
  - 9e618bffdbeff70a81275455a6f3140aa723ae1015bf281ac6efbabafd59e258
