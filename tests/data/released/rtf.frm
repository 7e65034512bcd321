<description>For Word or LibreOffice: two columns with named styles</description>

<set sysname=$escape value=rtf>
<set sysname=$line_length value=0>
<set sysname=$page_length value=0>

<dictfront>
{\rtf1\ansi\ansicpg1252\uc1\deff0
{\fonttbl{\f0\froman\fcharset0 Times New Roman;}}
{\stylesheet
{\s0\f0\fs20 Normal;}
{\s1\sbasedon0\snext1\fi-227\li227\widctlpar\fs20 Entry;}
{\s2\sbasedon0\snext1\qc\keepn\sb240\sa120\outlinelevel0\b\fs28 Letter Heading;}
{\s3\sbasedon0\snext0\qc\sa360\b\fs44 Title;}
{\*\cs11\additive\b Headword;}
{\*\cs12\additive\b\super Homograph Number;}
{\*\cs13\additive\i Part of Speech;}
{\*\cs14\additive\b Sense Number;}
{\*\cs15\additive\i Example;}
}
{\info{\title <var sysname=$dictname>}}
\paperw11906\paperh16838\margl1134\margr1134\margt1134\margb1418
\sectd{\footer\pard\plain\s0\qc\fs20{\field{\*\fldinst PAGE}{\fldrslt 1}}\par}
\pard\plain\s3\qc\sa360\b\fs44 <var sysname=$dictname>\par
\sect\sectd\sbknone\cols2\colsx454
</dictfront>

<grouphead>
\pard\plain\s2\qc\keepn\sb240\sa120\outlinelevel0\b\fs28 <var sysname=$group>\par
</grouphead>

<comment>The parts are those of the book format. RTF repeats a style's look wherever it is used.</comment>
<entryprt>
<var name=Translation $no_display><comment>warns if the dictionary has no such field</comment>
\pard\plain\s1\fi-227\li227\widctlpar\fs20 {\cs11\b <var name=Headword>}<comment>headword</comment>
<if name=Homograph>{\cs12\b\super <var name=Homograph>}</if><comment>homograph number</comment>
<if name=Pronunciation begins='/['> <var name=Pronunciation><comment>in brackets already</comment>
<else><if name=Pronunciation> [<var name=Pronunciation>]</if></if><comment>or not</comment>
<repeat level=entry>
<if name=Subentry> {\cs14\b \u9656?} {\cs11\b <var name=Subentry>}<comment>a compound or phrase</comment>
<else><if sysname=$hom_no begins=1><else><if sysname=$hom_no> {\cs14\b \u8226?}</if></if></if><comment>a further word class</comment>
<repeat level=hom separator=' \u8226?'>
<if name='Part of Speech'> {\cs13\i <var name='Part of Speech'>}</if><comment>word class</comment>
<if name=Summary> <var name=Summary></if><comment>what its senses share</comment>
<repeat name='Part of Speech'>
<if name=Translation><if sysname=$sense_no> {\cs14\b <var sysname=$sense_no>.}</if><comment>sense number</comment>
<else><if name=Definition><if sysname=$sense_no> {\cs14\b <var sysname=$sense_no>.}</if><comment>likewise</comment>
<else><if name='Main entry'> {\cs14\b \u8594?} <var name='Main entry'></if></if></if><comment>a variant points to it</comment>
<repeat level=sense separator=';' $tidy $stay><comment>Each has one pass, unless the</comment>
<repeat name=Definition separator=';' $tidy $stay><comment>translations have examples</comment>
<repeat name=Example separator=',' $tidy $stay><comment>or definitions of their own.</comment>
<if name=Translation> <var name=Translation></if><repeat name=Translation></repeat><comment>each once</comment>
</repeat>
<if name=Definition unlike=Translation><if name=Translation> \u8211?</if> <var name=Definition></if><comment>definition</comment>
<if name=Context unlike=Example> {\cs14\b \u9674?} {\cs15\i <var name=Context>}</if><comment>OpenTM2's example</comment>
<repeat $lines>
<if name=Example> {\cs14\b \u9674?} {\cs15\i <var name=Example>}</if><comment>each example</comment>
<if name='Example Translation'> \u8216?<var name='Example Translation'>\u8217?</if><comment>its meaning</comment>
</repeat></repeat></repeat></repeat></repeat></repeat>
\par
</entryprt>

<dictback>
}
</dictback>
