/** The commands, and the way from arguments to an exit status. */
@NullMarked
package org.unsaddle.cli.internal.commands;

import org.jspecify.annotations.NullMarked;
