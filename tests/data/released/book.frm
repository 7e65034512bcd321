<description>A printed dictionary: title page, two columns, letter headings, guide words</description>

<set sysname=$columns value=2>
<set sysname=$column_gap value=4>
<set sysname=$wrap_indent value=2>
<set sysname=$keep_lines value=2>
<set sysname=$page_eject value="\f">
<set sysname=$font value=serif>

<dictfront>












<fill><bold size=240><var sysname=$dictname></bold><fill>

<fill>Entries: <var sysname=$entry_count><fill>

<fill><var sysname=$date format=yyyy-mm-dd><fill>
</dictfront>

<pagehead>
<bold><var name=Headword $first_on_page $max=36><fill><var name=Headword $last_on_page $max=36></bold>
<fill char='─'>
</pagehead>

<grouphead>

<fill><bold size=135><var sysname=$group></bold><fill>

</grouphead>

<comment>
  An entry is one paragraph. A repeat tag or a comment at the end of a line
  joins that line to the next, and each part brings the blank before it.
</comment>
<entryprt>
<var name=Translation $no_display><comment>warns if the dictionary has no such field</comment>
<bold><var name=Headword></bold><comment>headword</comment>
<if name=Homograph><bold $raised><var name=Homograph></bold></if><comment>homograph number</comment>
<if name=Pronunciation begins='/['> <var name=Pronunciation><comment>in brackets already</comment>
<else><if name=Pronunciation> [<var name=Pronunciation>]</if></if><comment>or not</comment>
<repeat level=entry>
<if name=Subentry> <bold $tie>▸</bold> <bold><var name=Subentry></bold><comment>a compound or phrase</comment>
<else><if sysname=$hom_no begins=1><else><if sysname=$hom_no> <bold $tie>•</bold></if></if></if><comment>a further word class</comment>
<repeat level=hom separator=' •'>
<if name='Part of Speech'> <italic><var name='Part of Speech'></italic></if><comment>word class</comment>
<if name=Summary> <var name=Summary></if><comment>what its senses share</comment>
<repeat name='Part of Speech'>
<if name=Translation><if sysname=$sense_no> <bold $tie><var sysname=$sense_no>.</bold></if><comment>sense number</comment>
<else><if name=Definition><if sysname=$sense_no> <bold $tie><var sysname=$sense_no>.</bold></if><comment>likewise</comment>
<else><if name='Main entry'> <bold $tie>→</bold> <var name='Main entry'></if></if></if><comment>a variant points to it</comment>
<repeat level=sense separator=';' $tidy $stay><comment>Each has one pass, unless the</comment>
<repeat name=Definition separator=';' $tidy $stay><comment>translations have examples</comment>
<repeat name=Example separator=',' $tidy $stay><comment>or definitions of their own.</comment>
<if name=Translation> <var name=Translation></if><repeat name=Translation></repeat><comment>each once</comment>
</repeat>
<if name=Definition unlike=Translation><if name=Translation> –</if> <var name=Definition></if><comment>definition</comment>
<if name=Context unlike=Example> <bold $tie>◊</bold> <italic><var name=Context></italic></if><comment>OpenTM2's example</comment>
<repeat $lines>
<if name=Example> <bold $tie>◊</bold> <italic><var name=Example></italic></if><comment>each example</comment>
<if name='Example Translation'> ‘<var name='Example Translation'>’</if><comment>its meaning</comment>
</repeat></repeat></repeat></repeat></repeat></repeat>
</entryprt>

<pagefoot>

<fill><var sysname=$page_no><fill>
</pagefoot>
