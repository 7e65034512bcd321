<description>Every entry with its usual fields, labelled; empty ones are left out</description>

<entryprt>
<bold><var name=Headword></bold><if name=Homograph> (<var name=Homograph>)</if>
<if name=Pronunciation>
  Pronunciation:    <var name=Pronunciation $hang>
</if>
<repeat level=entry>
<if name=Subentry>
  Subentry:         <var name=Subentry $hang>
</if>
<repeat level=hom>
<if name='Part of Speech'>
  Part of speech:   <var name='Part of Speech' $hang>
</if>
<repeat name='Part of Speech'>
<repeat level=sense $stay>
<if name=Translation>
    Translation:    <var name=Translation $hang>
</if>
<if name='Company/Subject Code'>
      Subject:      <var name='Company/Subject Code' $hang>
</if>
</repeat>
<if name=Definition unlike=Translation>
      Definition:   <var name=Definition $hang>
</if>
<if name=Abbrev./Fullform>
      Short/full:   <var name=Abbrev./Fullform $hang>
</if>
<if name=Context>
      Context:      <var name=Context $hang>
</if>
<if name=Example>
      Example:      <var name=Example $hang>
</if>
<if name='Example Translation'>
      Meaning:      <var name='Example Translation' $hang>
</if>
<if name='Main entry'>
      Main entry:   <var name='Main entry' $hang>
</if>
<if name=Synonym>
      Synonym:      <var name=Synonym $hang>
</if>
<if name='Other Related Terms'>
      See also:     <var name='Other Related Terms' $hang>
</if>
<if name='Note on Usage'>
      Usage:        <var name='Note on Usage' $hang>
</if>
<if name=Comments>
      Comments:     <var name=Comments $hang>
</if>
</repeat>
</repeat>
</repeat>

</entryprt>
