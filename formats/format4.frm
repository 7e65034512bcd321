<description>Title page, running head and page numbers; its comments teach the language</description>

<comment>
  A format is text with tags. It is divided into sections, of which only
  entryprt is required. Inside a section, text prints as it is typed.
  A line that holds only a comment, a setting or a repeat tag prints nothing.

  Start your own with:  dictprint --format format4 --dump-format > mine.frm
</comment>

<comment>Settings hold for the whole printout. --set overrides them.</comment>
<set sysname=$line_length value=72>
<set sysname=$page_length value=60>
<comment>This string follows every page. In double quotes, \f is a form feed.</comment>
<set sysname=$page_eject value="\f">

<dictfront>
  <comment>The title page. It has no head, no foot and no number.</comment>






  <comment>sysname= names a value that is not in an entry. A date needs a pattern.
  term= is a word in the reader's language.</comment>
        <var sysname=$dictname>

        <var term='Printed on'> <var sysname=$date format=yyyy-mm-dd> <var term=at> <var sysname=$time format=hh:mm>
</dictfront>

<pagehead>
  <comment>
    The top of every page. $first_on_page makes a guide word. $max cuts a
    value and $min pads it, so these two always take 36 columns each.
  </comment>
<var name=Headword $first_on_page $min=36 $max=36><var sysname=$dictname $min=36 $max=36 $right>
------------------------------------------------------------------------
</pagehead>

<entryprt>
  <comment>This section runs once for each entry. name= reads a field.</comment>
<var name=Headword>
  <comment>
    An entry has one template for each translation. A repeat goes from
    template to template while its field stays the same. The headword never
    changes, so this one visits them all ...
  </comment>
<repeat name=Headword>
  <comment>An if tag hides the line when the field is empty.</comment>
<if name='Part of Speech'>
  <var name='Part of Speech'>
</if>
  <comment>... and this one takes all that have the same word class.</comment>
<repeat name='Part of Speech'>
<if name=Translation>
      <var name=Translation>
</if>
<if name=Context>
          <var term=Context after=':'> <var name=Context $hang>
</if>
<if name=Synonym>
          <var term=Synonym after=':'> <var name=Synonym $hang>
</if>
</repeat>
</repeat>

</entryprt>

<pagefoot>
  <comment>The bottom of every page. The last page is filled up to it.</comment>
------------------------------------------------------------------------
<var sysname=$page_no $min=37 $right>
</pagefoot>
