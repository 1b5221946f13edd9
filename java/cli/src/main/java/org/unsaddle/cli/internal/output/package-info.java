/** A result as text, as JSON and as files. */
@NullMarked
package org.unsaddle.cli.internal.output;

import org.jspecify.annotations.NullMarked;
