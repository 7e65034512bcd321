<description>Flash cards to print on both sides and cut; the first of --fields is the front</description>

<comment>The cards go across and down each sheet. For a printer that turns on the short edge, --set flip=short.</comment>

<set sysname=$syntax value=3>
<set sysname=$cards value=2x4>
<set sysname=$margin value=10>
<set sysname=$font value='Charis SIL, Charis, Gentium Plus, Noto Serif, serif'>

<comment>These are the largest sizes. Type shrinks until it fits.</comment>
<define style=front $bold size=260 align=center space_before=1>
<define style=back size=170 align=center>

<entryprt>
<each field=first> <flow style=front> <var sysname=$value> </flow> </each>
<var sysname=$page_eject>
<each field=rest> <flow style=back> <var sysname=$value> </flow> </each>
</entryprt>
