<description>Term and translation side by side</description>

<set sysname=$keep_lines value=2>
<set sysname=$wrap_indent value=2>
<set sysname=$page_eject value="\f">
<set sysname=$font value=serif>

<pagehead>
<bold><var sysname=$dictname $max=34></bold><fill><var name=Headword $first_on_page $max=20> – <var name=Headword $last_on_page $max=20>
<fill char='─'>
</pagehead>

<grouphead>

<bold size=130><var sysname=$group></bold>
</grouphead>

<entryprt>
<var name=Translation $no_display><comment>Warns if the dictionary has no such field.</comment>
<bold><var name=Headword></bold><repeat name=Headword>
<comment>$indent begins a new line whenever the present one has passed that column.</comment>
<if name=Subentry><bold><var name=Subentry $indent=2></bold><repeat level=hom>
<if name=Translation><var name=Translation $indent=30 $hang><repeat name=Translation></repeat>
<else><if name=Definition><var name=Definition $indent=30 $hang></if></if></repeat>
<else><if name=Translation><var name=Translation $indent=30 $hang><repeat name=Translation></repeat>
<else><if name=Definition><var name=Definition $indent=30 $hang><comment>or, for a variant:</comment>
<else><if name='Main entry'> → <var name='Main entry'></if></if></if></if></repeat>
</entryprt>

<pagefoot>

<fill><var sysname=$page_no><fill>
</pagefoot>
