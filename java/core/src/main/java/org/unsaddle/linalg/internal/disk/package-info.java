/** Files whose data is used where it lies, and the checks that they do not change meanwhile. */
@NullMarked
package org.unsaddle.linalg.internal.disk;

import org.jspecify.annotations.NullMarked;
