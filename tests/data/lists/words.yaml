# Every format in this folder holds the same three entries.
- word: café
  translation: Kaffeehaus
- word: door
  translation: "Tür"
- word: run
  translation: >
    laufen,
    rennen
