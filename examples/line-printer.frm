<description>For an ESC/P line printer with 66 lines on a sheet</description>

<set sysname=$page_length value=62>
<comment>After each page: a form feed, then ESC @ to reset the printer.</comment>
<set sysname=$page_eject value="\f\e@">

<pagehead>
<var sysname=$dictname $max=60><fill>Page <var sysname=$page_no>

</pagehead>

<entryprt>
<var name=Headword> <fill char='.'> <repeat name=Headword separator=', '><var name=Translation></repeat>
</entryprt>
