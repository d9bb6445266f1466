// What shows only after a click or a key. Reach it through `loader.ts`: an import would put it in a page's first load.
export { toast } from "sonner";
export { Dialog, Modal } from "../dialog";
export { MenuItem, MenuLabel, MenuPanel, MenuSeparator } from "./menu-panel";
export { PopoverPanel } from "./popover-panel";
export { Toasts } from "./toasts";
