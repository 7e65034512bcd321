<description>Each headword with all its translations, or else its definitions</description>

<entryprt>
<bold><var name=Headword></bold>
<repeat name=Headword>
<if name=Translation>
    <var name=Translation>
<else>
<if name=Definition>
    <var name=Definition>
</if>
</if>
</repeat>
</entryprt>
