/** The way from arguments to a command, and from its outcome to an exit status. */
@NullMarked
package org.unsaddle.cli.internal;

import org.jspecify.annotations.NullMarked;
