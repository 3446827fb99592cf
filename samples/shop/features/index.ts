// Every feature of the shop. To remove one, delete its line and its folder.
export { About } from "./about/index.js";
export { Admin } from "./admin/index.js";
export { Cart } from "./cart/index.js";
export { Catalogue } from "./catalogue/index.js";
export { Checkout } from "./checkout/index.js";
export { Notices } from "./notices/index.js";
export { Orders } from "./orders/index.js";
export { Plugins } from "./plugins/index.js";
export { Products } from "./product/index.js";
export { Search } from "./search/index.js";
export { Session } from "./session/index.js";
export { Shell } from "./shell/index.js";
export { Wishlist } from "./wishlist/index.js";
