/** The history database, in PostgreSQL or SQLite: connections, the schema, and its conventions. */
@NullMarked
package dev.outcry.history;

import org.jspecify.annotations.NullMarked;
