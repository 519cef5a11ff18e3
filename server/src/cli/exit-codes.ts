export const EXIT = { ok: 0, notEnough: 1, error: 2 } as const;
