const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

// Names are in lower case, from the common vocabularies: DocBook, DITA, JATS, TEI, feeds and XHTML.

/** Elements whose content is code, even in the middle of a sentence. */
export const CODE_ELEMENTS = names(
  "script style code pre tt kbd samp math programlisting screen synopsis literal command filename function " +
    "classname varname envar option parameter userinput computeroutput codeblock codeph filepath cmdname " +
    "apiname monospace tex-math",
);

/** Elements that hold data which may look like words. */
export const DATA_ELEMENTS = names(
  "id slug guid uuid uri url email generator creator author managingeditor webmaster updateperiod firstname " +
    "lastname surname givenname given-names username password sku isbn version groupid artifactid " +
    "scope packaging currency changefreq ttl",
);

/** Elements that end a sentence where they stand among words. */
export const BLOCK_ELEMENTS = names(
  "p para simpara div section sect1 sect2 title head ul ol dl li list item itemizedlist orderedlist " +
    "variablelist listitem table informaltable row tr figure fig example blockquote programlisting screen " +
    "codeblock pre",
);

/** Elements that stand in a sentence, but hold sentences of their own. */
export const ASIDE_ELEMENTS = names("footnote fn note indexterm remark draft-comment");
