<include format=table>
<description>A vocabulary test with room to write, and its answers on a page of their own</description>

<comment>The first of --fields is the question. --set answers=fold puts the answers behind a fold instead.</comment>

<set sysname=$fields value=meaning>
<set sysname=$rules value=rows>
<set sysname=$cell_padding value=7pt>
<set sysname=$font_size value=11>

<define style=blanks space_before=1 space_after=1>
<define style=number align=end>
<define style=answer hang=5 space_after=0.2>

<listhead>
<use part=title>
<flow style=blanks> <var term=Name after=':'> <fill char='_'> <var term=Date after=':'> <fill char='_'> </flow>
</listhead>

<tablehead></tablehead>

<entryprt>
<row>
  <cell style=number> <var sysname=$entry_no after='.'> </cell>
  <each field=first> <cell style=cell> <var sysname=$value> </cell> </each>
  <cell width=3></cell>
  <if sysname=$answers equals=fold> <cell style=cell width=25% $fold> <use part=answer> </cell> </if>
</row>
</entryprt>

<dictback>
<if sysname=$answers equals=page>
<flow style=title> <var term=Answers after=':'> <var sysname=$dictname> </flow>
<each level=entry>
<flow style=answer>
  <var sysname=$entry_no after='.'> <each field=first> <var sysname=$value style=first-cell> </each> – <use part=answer>
</flow>
</each>
</if>
</dictback>

<define part=answer> <each field=rest separator=';'> <var sysname=$value> </each> </define>
