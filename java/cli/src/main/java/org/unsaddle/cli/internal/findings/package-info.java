/** What a fit found, in the terms of the data. */
@NullMarked
package org.unsaddle.cli.internal.findings;

import org.jspecify.annotations.NullMarked;
