<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Rules that find faults. Layout is google-java-format's job, and variables may carry a paper's
     symbols (L, xHat), so neither is checked here. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <property name="fileExtensions" value="java"/>
  <module name="FileLength">
    <property name="max" value="700"/>
  </module>
  <module name="SuppressWarningsFilter"/>

  <module name="TreeWalker">
    <module name="SuppressWarningsHolder"/>

    <module name="AvoidStarImport"/>
    <module name="RedundantImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>

    <module name="CovariantEquals"/>
    <module name="EqualsHashCode"/>
    <module name="StringLiteralEquality"/>
    <module name="FallThrough"/>
    <module name="DefaultComesLast"/>
    <module name="EmptyStatement"/>
    <module name="EmptyCatchBlock"/>
    <module name="NeedBraces"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="OneStatementPerLine"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="NoFinalizer"/>
    <module name="AvoidDoubleBraceInitialization"/>
    <module name="MissingOverride"/>
    <module name="UpperEll"/>
    <module name="ArrayTypeStyle"/>
    <module name="ModifierOrder"/>
    <module name="OneTopLevelClass"/>
    <module name="OuterTypeFilename"/>
    <module name="PackageName"/>
    <module name="TypeName"/>
    <module name="InvalidJavadocPosition"/>
    <module name="MethodLength">
      <property name="max" value="100"/>
    </module>

    <module name="MatchXpath">
      <property name="id" value="Locale"/>
      <property name="query" value="//METHOD_CALL[DOT/IDENT[@text='toLowerCase' or @text='toUpperCase'] and not(ELIST/EXPR)]
          | //METHOD_CALL[DOT[IDENT[@text='String'] and IDENT[@text='format']] and not(ELIST/EXPR[1]//IDENT[lower-case(@text)='locale' or @text='ROOT'])]"/>
      <message key="matchxpath.match" value="The result depends on the locale: pass Locale.ROOT."/>
    </module>
    <module name="MatchXpath">
      <property name="id" value="NaN"/>
      <property name="query" value="(//EQUAL | //NOT_EQUAL)[DOT/IDENT[@text='NaN']]"/>
      <message key="matchxpath.match" value="Nothing equals NaN: use Double.isNaN."/>
    </module>
  </module>
</module>
