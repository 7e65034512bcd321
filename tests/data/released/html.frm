<description>One web page with a letter index; it prints in two columns</description>

<set sysname=$escape value=html>
<set sysname=$line_length value=0>
<set sysname=$page_length value=0>

<dictfront>
<!DOCTYPE html>
<html lang="<var sysname=$language>">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title><var sysname=$dictname></title>
<style>
:root { color-scheme: light dark; }
body { font: 1.05rem/1.45 Charter, "Noto Serif", Georgia, serif; max-width: 46rem; margin: 0 auto; padding: 0 1rem 2rem; }
h1, h2, nav { text-align: center; }
h2 { scroll-margin-top: 5rem; break-after: avoid; }
nav { position: sticky; top: 0; max-height: 25vh; overflow: auto; padding: .4rem 0; background: Canvas; border-bottom: 1px solid GrayText; }
nav a { display: inline-block; padding: .1rem .3rem; text-decoration: none; }
main p { margin: .3rem 0; padding-inline-start: 1.2em; text-indent: -1.2em; overflow-wrap: break-word; }
sup { font-size: 70%; line-height: 0; }
@media print {
  body { font-size: 10pt; line-height: 1.3; max-width: none; padding: 0; }
  nav { display: none; }
  main { column-count: 2; column-gap: 2em; }
  main p { margin: 0; orphans: 2; widows: 2; }
}
</style>
</head>
<body>
<h1 dir="auto"><var sysname=$dictname></h1>
<nav>
<repeat level=group>
<if sysname=$group>
<a href="#group-<var sysname=$group_no>"><var sysname=$group></a>
</if>
</repeat>
</nav>
<main>
</dictfront>

<grouphead>
<h2 id="group-<var sysname=$group_no>"><var sysname=$group></h2>
</grouphead>

<comment>The parts are those of the book format. Each value is isolated, so that scripts can mix.</comment>
<entryprt>
<var name=Translation $no_display><comment>warns if the dictionary has no such field</comment>
<p><b dir="auto"><var name=Headword></b><comment>headword</comment>
<if name=Homograph><sup><var name=Homograph></sup></if><comment>homograph number</comment>
<if name=Pronunciation begins='/['> <var name=Pronunciation><comment>in brackets already</comment>
<else><if name=Pronunciation> [<var name=Pronunciation>]</if></if><comment>or not</comment>
<repeat level=entry>
<if name=Subentry> <b>▸</b> <b dir="auto"><var name=Subentry></b><comment>a compound or phrase</comment>
<else><if sysname=$hom_no begins=1><else><if sysname=$hom_no> <b>•</b></if></if></if><comment>a further word class</comment>
<repeat level=hom separator=' •'>
<if name='Part of Speech'> <i dir="auto"><var name='Part of Speech'></i></if><comment>word class</comment>
<if name=Summary> <var name=Summary></if><comment>what its senses share</comment>
<repeat name='Part of Speech'>
<if name=Translation><if sysname=$sense_no> <b><var sysname=$sense_no>.</b></if><comment>sense number</comment>
<else><if name=Definition><if sysname=$sense_no> <b><var sysname=$sense_no>.</b></if><comment>likewise</comment>
<else><if name='Main entry'> <b>→</b> <var name='Main entry'></if></if></if><comment>a variant points to it</comment>
<repeat level=sense separator=';' $tidy $stay><comment>Each has one pass, unless the</comment>
<repeat name=Definition separator=';' $tidy $stay><comment>translations have examples</comment>
<repeat name=Example separator=',' $tidy $stay><comment>or definitions of their own.</comment>
<if name=Translation> <bdi><var name=Translation></bdi></if><repeat name=Translation></repeat><comment>each once</comment>
</repeat>
<if name=Definition unlike=Translation><if name=Translation> –</if> <bdi><var name=Definition></bdi></if><comment>definition</comment>
<if name=Context unlike=Example> <b>◊</b> <i dir="auto"><var name=Context></i></if><comment>OpenTM2's example</comment>
<repeat $lines>
<if name=Example> <b>◊</b> <i dir="auto"><var name=Example></i></if><comment>each example</comment>
<if name='Example Translation'> ‘<bdi><var name='Example Translation'></bdi>’</if><comment>its meaning</comment>
</repeat></repeat></repeat></repeat></repeat></repeat>
</p>
</entryprt>

<dictback>
</main>
</body>
</html>
</dictback>
