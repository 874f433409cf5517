// Names that package.json declares.
export const DEBUG_TYPE = 's1c33';
export const LANGUAGE_ID = 's1c33';
export const PERIPHERALS_VIEW = 's1c33.peripherals';
