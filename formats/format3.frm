<description>BookMaster markup: each headword with a list of its translations</description>

<set sysname=$escape value=bookmaster>
<set sysname=$line_length value=0>
<set sysname=$page_length value=0>

<dictfront>
:userdoc.
:prolog.
:title.
:tline.<var sysname=$dictname>
:etitle.
:date.<var sysname=$date format=yyyy-mm-dd>
:eprolog.
:frontm.
:tipage.
:body.
</dictfront>

<entryprt>
:h2.<var name=Headword>
:ul compact.
<repeat name=Headword>
<if name=Translation>
:li.<var name=Translation>
</if>
</repeat>
:eul.
</entryprt>

<dictback>
:euserdoc.
</dictback>
