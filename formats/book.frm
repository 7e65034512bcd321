<description>A printed dictionary: title page, two columns, letter headings, guide words</description>

<comment>
  To change one thing, begin a file of your own with <include format=book>,
  and give the setting, style or part again there.
</comment>

<set sysname=$syntax value=2>
<set sysname=$columns value=2>
<set sysname=$column_gap value=4>
<set sysname=$wrap_indent value=2>
<set sysname=$keep_lines value=2>
<set sysname=$tidy_stops value=yes>
<set sysname=$page_eject value="\f">
<set sysname=$font value='Charis SIL, Charis, Gentium Plus, Noto Serif, serif'>

<comment>Styles for paragraphs</comment>
<define style=title $bold size=240 align=center space_before=10 space_after=1>
<define style=subtitle align=center space_after=1>
<define style=own-subtitle $italic size=140 align=center space_after=1>
<define style=author size=130 align=center space_before=2 space_after=1>
<define style=logo align=center space_before=6 space_after=0.5>
<define style=publisher align=center space_before=0.5>
<define style=letter $bold size=150 align=center space_before=1 space_after=0.5>
<define style=entry align=justify space_before=0.1>
<define style=index-entry space_before=0.1>
<define style=subentry align=justify indent=2 hang=2>
<define style=picture align=center space_before=0.4 space_after=0.2>
<define style=caption size=90 align=center space_after=0.4>
<define style=header hang=0>
<define style=footer align=center space_before=1>

<comment>Styles for words. $tie keeps the next word on the same line.</comment>
<define style=headword $bold>
<define style=subheadword $bold>
<define style=homograph $bold $raised>
<define style=pronunciation>
<define style=word-class $italic>
<define style=sense-number $bold $tie>
<define style=translation>
<define style=definition>
<define style=example $italic>
<define style=example-translation>
<define style=label $italic>
<define style=form $bold>
<define style=further-language $italic>
<define style=sign $tie>
<define style=guide-word $bold>

<dictfront>
<flow style=title> <var sysname=$dictname> </flow>
<flow style=own-subtitle> <var sysname=$subtitle> </flow>
<flow style=author> <var sysname=$author> </flow>
<if sysname=$subtitle $not><if sysname=$author $not>
<flow style=subtitle> <var term=Entries after=':'> <var sysname=$entry_count> </flow>
</if></if>
<flow style=subtitle> <var sysname=$edition> </flow>
<flow style=logo> <var sysname=$logo $picture> </flow>
<flow style=publisher> <var sysname=$publisher> </flow>
<flow style=subtitle> <if sysname=$year> <var sysname=$year> <else> <var sysname=$date format=local> </if> </flow>
</dictfront>

<pagehead>
<flow style=header> <use part=first-guide-word><fill><use part=last-guide-word> </flow>
<flow style=header><fill char='─'></flow>
</pagehead>

<define part=first-guide-word>
  <var name=Headword $first_on_page $max=30 $ellipsis style=guide-word><if sysname=$index $not><var name=Homograph $first_on_page style=homograph></if>
</define>

<define part=last-guide-word>
  <var name=Headword $last_on_page $max=30 $ellipsis style=guide-word><if sysname=$index $not><var name=Homograph $last_on_page style=homograph></if>
</define>

<grouphead>
<flow style=letter> <var sysname=$group> </flow>
</grouphead>

<pagefoot>
<flow style=footer> <var sysname=$page_no> </flow>
</pagefoot>

<entryprt>
<var name=Translation $no_display><comment>Warns if the dictionary has no such field.</comment>
<if sysname=$index>
  <use part=index-entry>
<else>
  <use part=entry>
  <use part=subentries>
  <use part=pictures>
</if>
</entryprt>

<define part=entry>
<flow style=entry>
  <use part=headword>
  <use part=opening>
  <each level=hom separator=' •'>
    <if name=Subentry $own $not> <use part=senses> </if>
  </each>
  <use part=closing>
  <if sysname=$hom_no> <use part=shared-notes>
  <elseif sysname=$sense_no> <use part=shared-notes>
  <else> <use part=notes> </if>
</flow>
</define>

<define part=subentries>
<each level=hom>
  <flow style=subentry>
    <if name=Subentry $own> <use part=subheadword> <use part=senses> </if>
  </flow>
</each>
</define>

<comment>One word class, with its senses and their translations</comment>
<define part=senses>
  <use part=opening>
  <each level=sense>
    <use part=sense-number>
    <use part=opening>
    <each level=target separator=','>
      <use part=opening>
      <use part=closing>
      <each field=other before='(' separator=';' after=')'> <use part=note> </each>
    </each>
    <use part=closing>
    <use part=notes>
  </each>
  <use part=closing>
  <if sysname=$sense_no> <use part=shared-notes> <else> <use part=notes> </if>
</define>

<comment>
  Files put these fields on different levels. So every level has an opening
  and a closing, and $own prints each field on its own level only.
</comment>
<define part=opening>
  <if name=Pronunciation $own> <use part=pronunciation> </if>
  <if name='Subentry Pronunciation' $own> <var name='Subentry Pronunciation' style=pronunciation before='[' after=']'> </if>
  <each field=head before='(' separator=';' after=')'> <use part=note> </each>
  <if name='Part of Speech' $own> <use part=word-class> </if>
  <if name=Gender $own equals=none><elseif name=Gender $own equals='-'>
  <elseif name=Gender $own> <var name=Gender style=word-class> </if>
  <if name=Translation $own $fit> <use part=translation> </if>
  <use part=status>
  <if name=Summary $own> <var name=Summary style=definition> </if>
</define>

<define part=closing>
  <if name=Definition $own> <use part=definition> </if>
  <each field=meaning before='(' separator=';' after=')'> <use part=note> </each>
  <if name=Context $own unlike=Example> <span style=sign>◊</span> <var name=Context style=example> </if>
  <each name=Example $own> <use part=example> </each>
  <each name='Main entry' $own> <use part=main-entry> </each>
</define>

<define part=headword>
  <var name='Headword Article'>
  <var name=Headword style=headword><var name=Homograph style=homograph>
</define>

<define part=subheadword>
  <var name=Subentry style=subheadword><var name='Subentry Homograph' style=homograph>
</define>

<define part=pronunciation>
  <if name=Pronunciation unlike=Headword> <var name=Pronunciation style=pronunciation before='[' after=']'> </if>
</define>

<define part=word-class> <var name='Part of Speech' style=word-class> </define>

<comment>Authors give the number 0 to what stands before the numbered senses.</comment>
<define part=sense-number>
  <if name='Sense Number' $own equals=0>
  <elseif name='Sense Number' $own> <var name='Sense Number' style=sense-number after='.'>
  <else> <var sysname=$sense_no style=sense-number after='.'> </if>
</define>

<define part=translation> <var name=Translation style=translation> </define>

<define part=status> <var sysname=$status style=label before='(' after=')'> </define>

<define part=definition>
  <if name=Translation $fit $not> <var name=Definition style=definition>
  <elseif name=Definition unlike=Translation> – <var name=Definition style=definition> </if>
</define>

<define part=example>
  <if name=Example> <span style=sign>◊</span> </if> <var name=Example style=example>
  <var name='Example Translation' style=example-translation before='‘' after='’'>
  <each field=other before='(' separator=';' after=')'> <use part=note> </each>
</define>

<define part=main-entry>
  <span style=sign>→</span> <var name='Main entry' style=form>
  <each field=other before='(' separator=';' after=')'> <use part=note> </each>
</define>

<comment>All else that is meant for the reader. --show and --hide choose and label it.</comment>
<define part=notes> <each field=other before='. ' separator='.'> <use part=note> </each> </define>

<comment>Those of several senses together are set off from the last one.</comment>
<define part=shared-notes> <each field=other before=' — ' separator='.'> <use part=note> </each> </define>

<define part=note> <var sysname=$label style=label after=':'> <var sysname=$value> </define>

<define part=pictures>
<use part=picture>
<each level=hom>
  <use part=picture>
  <each level=sense>
    <use part=picture>
    <each level=target>
      <use part=picture>
    </each>
  </each>
</each>
</define>

<define part=picture>
<each name='Picture File' $own>
  <flow style=picture> <var name='Picture File' $picture> </flow>
  <flow style=caption> <var name='Picture Caption'> <each field=other> <use part=note> </each> </flow>
</each>
</define>

<comment>With --index: a finder list, which only says where to look</comment>
<define part=index-entry>
<flow style=index-entry>
  <var name=Headword style=headword>
  <each level=hom separator=';'>
    <if name='Indexed Detail'> <var name='Indexed Detail' style=definition> </if>
    <if name='Part of Speech' $own> <use part=word-class> </if>
    <if name=Gender $own> <var name=Gender style=word-class> </if>
    <each level=target separator=','>
      <var name='Indexed Word' style=translation>
      <if name='Indexed Sense' equals=0 $not> <var name='Indexed Sense' before='(' after=')'> </if>
      <if name='Indexed Entry'> <span style=sign>→</span> <var name='Indexed Entry' style=translation> </if>
      <use part=status>
    </each>
  </each>
</flow>
</define>
