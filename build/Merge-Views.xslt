<?xml version="1.0" encoding="utf-8"?>
<!-- Merges the named files of module/views into one format file: each extra file would slow Import-Module. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output indent="yes" encoding="utf-8" />
  <xsl:template match="/Files">
    <xsl:variable name="views" select="document(File, document(''))/Configuration" />
    <Configuration>
      <xsl:if test="$views/SelectionSets/*">
        <SelectionSets><xsl:copy-of select="$views/SelectionSets/*" /></SelectionSets>
      </xsl:if>
      <xsl:if test="$views/Controls/*">
        <Controls><xsl:copy-of select="$views/Controls/*" /></Controls>
      </xsl:if>
      <ViewDefinitions><xsl:copy-of select="$views/ViewDefinitions/*" /></ViewDefinitions>
    </Configuration>
  </xsl:template>
</xsl:stylesheet>
