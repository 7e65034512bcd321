<description>Each headword with all its translations, or else its definitions</description>

<entryprt>
<var name=Translation $no_display><comment>Warns if the dictionary has no such field.</comment>
<bold><var name=Headword></bold>
<repeat name=Headword>
<if name=Subentry>
  <bold><var name=Subentry></bold>
</if>
<repeat level=hom>
<if name=Translation>
    <var name=Translation>
<else>
<if name=Definition>
    <var name=Definition>
<else>
<if name='Main entry'>
    → <var name='Main entry'>
</if>
</if>
</if>
</repeat>
</repeat>
</entryprt>
