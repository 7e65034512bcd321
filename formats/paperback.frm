<include format=book>
<description>The book for print on demand: 6 by 9 inches, facing pages, room for the binding</description>

<set sysname=$paper value=6x9in>
<set sysname=$margin value=0.55in>
<set sysname=$column_gap value=3>
<set sysname=$facing value=yes>
<set sysname=$gutter value=auto>
<set sysname=$service value=any>
<set sysname=$links value=no>
<set sysname=$font_size value=9>

<comment>The page number stands in the head, at the outer edge. A text has no guide words.</comment>
<define style=footer hang=0 space_before=1>
<pagehead>
<flow style=header>
  <if sysname=$outer equals=start><var sysname=$page_no><fill></if>
  <if name=Headword> <use part=first-guide-word> – <use part=last-guide-word> </if>
  <if sysname=$outer equals=end><fill><var sysname=$page_no></if>
</flow>
<flow style=header><fill char='─'></flow>
</pagehead>
<pagefoot></pagefoot>
