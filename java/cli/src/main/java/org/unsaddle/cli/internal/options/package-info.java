/** The groups of flags that commands share, with their checks. */
@NullMarked
package org.unsaddle.cli.internal.options;

import org.jspecify.annotations.NullMarked;
