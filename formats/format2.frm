<description>Every template: each translation with its word class and abbreviation</description>

<entryprt>
<var name=Headword>
<repeat name=Headword>
<if name=Translation>
    <var name=Translation><if name='Part of Speech'> (<var name='Part of Speech'>)</if><if name=Abbrev./Fullform> = <var name=Abbrev./Fullform></if>
</if>
</repeat>

</entryprt>
