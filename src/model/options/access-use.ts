/** Whether any field has been given `access`. Until one has, `respond` need not search its value for one. */
export const accessUse = { isAnywhere: false };
