/** The process's streams, signals and exit statuses. */
@NullMarked
package org.unsaddle.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
