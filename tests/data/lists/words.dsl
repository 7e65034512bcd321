#NAME "Three words"
#INDEX_LANGUAGE "English"
#CONTENTS_LANGUAGE "German"

{{ checked }}
café
	[m1][trn]Kaffeehaus[/trn][/m]
door
	[m1][s]door.wav[/s][trn][b]Tür[/b][/trn][/m]
run
	[m1]laufen, <<rennen>>[/m]
