<?xml version="1.0"?>
<mtf>
<conceptGrp><concept>1</concept>
  <languageGrp><language type="English" lang="EN"/><termGrp><term>café</term></termGrp></languageGrp>
  <languageGrp><language type="German"/><termGrp><term>Kaffeehaus</term></termGrp></languageGrp>
</conceptGrp>
<conceptGrp><concept>2</concept>
  <languageGrp><language type="English" lang="EN"/><termGrp><term>door</term></termGrp></languageGrp>
  <languageGrp><language type="German"/><termGrp><term>Tür</term></termGrp></languageGrp>
</conceptGrp>
<conceptGrp><concept>3</concept>
  <languageGrp><language type="English" lang="EN"/><termGrp><term>run</term></termGrp></languageGrp>
  <languageGrp><language type="German"/><termGrp><term>laufen, rennen</term></termGrp></languageGrp>
</conceptGrp>
</mtf>
