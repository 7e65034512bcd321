<comment>Every format has these styles, for texts, front matter, the cover and Word's guide words.</comment>

<define style=headword>
<define style=heading-1 $bold size=160 align=center space_before=2 space_after=1>
<define style=heading-2 $bold size=120 hang=0 space_before=1 space_after=0.5>
<define style=heading-3 $bold $italic hang=0 space_before=1 space_after=0.25>
<define style=body align=justify hang=0 space_after=0.5>
<define style=list-item indent=2 hang=3 space_after=0.25>
<define style=quotation indent=4 hang=0 space_after=0.5>
<define style=table-cell hang=0>
<define style=code font=mono size=90 hang=0>
<define style=text-picture align=center space_before=0.5 space_after=0.25>
<define style=text-caption size=90 align=center space_after=0.75>

<define style=half-title size=160 align=center space_before=12>
<define style=copyright size=90 hang=0 space_after=0.6>
<define style=contents-1 hang=0 space_before=0.4>
<define style=contents-2 indent=4 hang=0>
<define style=abbreviation $italic hang=0>
<define style=alphabet size=170 align=center>
<define style=thumb-tab $bold align=center>

<define style=cover-title $bold size=360 align=center space_after=1.2>
<define style=cover-subtitle $italic size=180 align=center space_after=2.5>
<define style=cover-author size=160 align=center>
<define style=cover-blurb size=120 hang=0 space_after=0.8>
<define style=cover-spine $bold align=center>
