<include format=book>
<description>The book for print on demand: 6 by 9 inches, facing pages, room for the binding</description>

<set sysname=$paper value=6x9in>
<set sysname=$margin value=0.55in>
<set sysname=$column_gap value=3>
<set sysname=$facing value=yes>
<set sysname=$gutter value=auto>
<set sysname=$links value=no>
<set sysname=$font_size value=9>

<comment>The page number stands at the outer edge.</comment>
<define style=footer hang=0 space_before=1>
<pagefoot>
<flow style=footer>
  <if sysname=$side equals=right><fill></if><var sysname=$page_no>
</flow>
</pagefoot>
