/** Delimited text: CSV, TSV and their relatives. */
@NullMarked
package org.unsaddle.io.internal.table;

import org.jspecify.annotations.NullMarked;
