/** The {@code unsaddle} command. */
@NullMarked
package org.unsaddle.cli;

import org.jspecify.annotations.NullMarked;
