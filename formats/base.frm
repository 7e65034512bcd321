<comment>Every format has these styles, for --preface, --append-index and Word's guide words.</comment>

<define style=headword>
<define style=heading-1 $bold size=160 align=center space_before=2 space_after=1>
<define style=heading-2 $bold size=120 hang=0 space_before=1 space_after=0.5>
<define style=heading-3 $bold $italic hang=0 space_before=1 space_after=0.25>
<define style=body align=justify hang=0 space_after=0.5>
<define style=list-item indent=2 hang=3 space_after=0.25>
<define style=quotation indent=4 hang=0 space_after=0.5>
<define style=table-cell hang=0>
<define style=code font=mono size=90 hang=0>
