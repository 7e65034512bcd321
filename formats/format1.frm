<description>Each headword with its first translation</description>

<entryprt>
<var name=Headword>
    <var name=Translation>

</entryprt>
