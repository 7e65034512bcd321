<description>Term and translation side by side</description>

<set sysname=$syntax value=2>
<set sysname=$keep_lines value=2>
<set sysname=$wrap_indent value=2>
<set sysname=$page_eject value="\f">
<set sysname=$font value='Charis SIL, Charis, Gentium Plus, Noto Serif, serif'>

<comment>Styles for paragraphs</comment>
<define style=letter $bold size=130 space_before=1>
<define style=entry space_before=0.1>
<define style=subentry indent=2>
<define style=header hang=0>
<define style=footer align=center space_before=1>

<comment>Styles for words</comment>
<define style=headword $bold>
<define style=subheadword $bold>
<define style=homograph $bold $raised>
<define style=pronunciation>
<define style=translation>
<define style=label $italic>
<define style=name $bold>

<pagehead>
<flow style=header>
  <var sysname=$dictname $max=120 style=name><fill><var name=Headword $first_on_page $max=20 $ellipsis> –
  <var name=Headword $last_on_page $max=20 $ellipsis>
</flow>
<flow style=header><fill char='─'></flow>
</pagehead>

<grouphead>
<flow style=letter> <var sysname=$group> </flow>
</grouphead>

<pagefoot>
<flow style=footer> <var sysname=$page_no> </flow>
</pagefoot>

<entryprt>
<var name=Translation $no_display><comment>Warns if the dictionary has no such field.</comment>
<flow style=entry>
  <use part=headword> <use part=pronunciation> <use part=status> <use part=notes>
  <each level=hom> <if name=Subentry $own $not> <use part=translations> </if> </each>
</flow>
<each level=hom>
  <flow style=subentry>
    <if name=Subentry $own> <var name=Subentry style=subheadword> <use part=translations> </if>
  </flow>
</each>
</entryprt>

<define part=headword>
  <var name='Headword Article'>
  <var name=Headword style=headword><var name=Homograph style=homograph>
</define>

<define part=pronunciation>
  <if name=Pronunciation unlike=Headword> <var name=Pronunciation style=pronunciation before='[' after=']'> </if>
</define>

<define part=translations>
  <use part=status>
  <each level=sense>
    <use part=sense-status>
    <each level=target> <use part=translation> <use part=status> <use part=notes> </each>
    <use part=notes>
  </each>
  <use part=notes>
</define>

<comment>$indent goes to that column, on a new line if the present one has passed it.</comment>
<define part=translation>
  <if name=Translation> <var name=Translation style=translation $indent=30 $hang>
  <elseif name=Definition> <var name=Definition style=translation $indent=30 $hang>
  <elseif name='Main entry'> <var name='Main entry' before='→ ' $indent=30 $hang>
  </if>
</define>

<comment>A warning against a term, such as deprecated</comment>
<define part=status> <var sysname=$status style=label before='(' after=')'> </define>

<comment>A sense's status is about the headword, so it stands in the left column.</comment>
<define part=sense-status>
  <if sysname=$status>
    <if sysname=$hom_no $not>
      <if sysname=$sense_no $not> <use part=status>
      <elseif sysname=$sense_no equals=1> <use part=status>
      <else> <use part=later-status> </if>
    <else> <use part=later-status> </if>
  </if>
</define>

<define part=later-status> <var sysname=$status style=label before='(' after=')' $indent=2> </define>

<comment>The fields that --show names</comment>
<define part=notes>
  <each field=shown before='(' separator=';' after=')'>
    <var sysname=$label style=label after=':'> <var sysname=$value>
  </each>
</define>
