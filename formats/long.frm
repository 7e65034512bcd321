<description>Every entry with its usual fields, labelled; empty ones are left out</description>

<entryprt>
<bold><var name=Headword></bold><if name=Homograph> (<var name=Homograph>)</if>
<if name=Pronunciation>
  <var term=Pronunciation after=':'><var name=Pronunciation $indent=20 $hang>
</if>
<repeat level=entry>
<if name=Subentry>
  <var term=Subentry after=':'><var name=Subentry $indent=20 $hang>
</if>
<repeat level=hom>
<if name='Part of Speech'>
  <var term='Part of Speech' after=':'><var name='Part of Speech' $indent=20 $hang>
</if>
<repeat name='Part of Speech'>
<repeat level=sense $stay>
<if name=Translation>
    <var term=Translation after=':'><var name=Translation $indent=20 $hang>
</if>
<if name='Company/Subject Code'>
      <var term=Subject after=':'><var name='Company/Subject Code' $indent=20 $hang>
</if>
</repeat>
<if name=Definition unlike=Translation>
      <var term=Definition after=':'><var name=Definition $indent=20 $hang>
</if>
<if name=Abbrev./Fullform>
      <var term=Forms after=':'><var name=Abbrev./Fullform $indent=20 $hang>
</if>
<if name=Context>
      <var term=Context after=':'><var name=Context $indent=20 $hang>
</if>
<if name=Example>
      <var term=Example after=':'><var name=Example $indent=20 $hang>
</if>
<if name='Example Translation'>
      <var term=Translation after=':'><var name='Example Translation' $indent=20 $hang>
</if>
<if name='Main entry'>
      <var term='Main entry' after=':'><var name='Main entry' $indent=20 $hang>
</if>
<if name=Synonym>
      <var term=Synonym after=':'><var name=Synonym $indent=20 $hang>
</if>
<if name='Other Related Terms'>
      <var term='See also' after=':'><var name='Other Related Terms' $indent=20 $hang>
</if>
<if name='Note on Usage'>
      <var term=Usage after=':'><var name='Note on Usage' $indent=20 $hang>
</if>
<if name=Comments>
      <var term=Comments after=':'><var name=Comments $indent=20 $hang>
</if>
</repeat>
</repeat>
</repeat>

</entryprt>
