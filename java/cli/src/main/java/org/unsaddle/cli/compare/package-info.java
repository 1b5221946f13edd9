/** The {@code compare} command and its report. */
@NullMarked
package org.unsaddle.cli.compare;

import org.jspecify.annotations.NullMarked;
