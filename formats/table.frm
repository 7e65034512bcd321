<description>A ruled table with a head row; --fields chooses its columns</description>

<comment>
  To change it, begin a file of your own with <include format=table>, and add a line such as
  <set sysname=$widths value='40mm auto 1'> or <set sysname=$rules value=rows>.
</comment>

<set sysname=$syntax value=3>
<set sysname=$fields value=filled>
<set sysname=$rules value=all>
<set sysname=$page_eject value="\f">
<set sysname=$font value='Charis SIL, Charis, Gentium Plus, Noto Serif, serif'>

<define style=logo space_after=0.5>
<define style=title $bold size=170 space_after=0.5>
<define style=subtitle space_after=0.5>
<define style=letter $bold size=125 space_before=1 space_after=0.3>
<define style=head-cell $bold>
<define style=first-cell $bold>
<define style=cell>
<define style=footer align=center space_before=1>

<listhead> <use part=title> </listhead>

<define part=title>
<flow style=logo> <if sysname=$index $not> <var sysname=$logo $picture> </if> </flow>
<flow style=title> <if sysname=$part $not> <var sysname=$dictname> </if> </flow>
<flow style=subtitle> <var sysname=$subtitle> </flow>
</define>

<grouphead> <flow style=letter> <var sysname=$group> </flow> </grouphead>

<tablehead>
<row> <each field=chosen> <cell style=head-cell> <var sysname=$label> </cell> </each> </row>
</tablehead>

<entryprt>
<row>
  <each field=first> <cell style=first-cell> <var sysname=$value> </cell> </each>
  <each field=rest> <cell style=cell> <var sysname=$value> </cell> </each>
</row>
</entryprt>

<pagefoot> <flow style=footer> <var sysname=$page_no> </flow> </pagefoot>
