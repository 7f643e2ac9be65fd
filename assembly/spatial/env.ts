// What JavaScript provides. The name of this file is the name of the imported module.

/** Whether the entity that had this row at the update is live. */
export declare function isLive(row: i32): bool;
