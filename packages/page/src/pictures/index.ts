export { readBmp, writeBmp } from "./bmp.js";
export { joinTiffs } from "./join-tiffs.js";
export { keepsProfile, openPage, openPicture, type Picture } from "./open-picture.js";
export { isOpaque, pixelBounds, toRaster, toSharp } from "./raster.js";
export { sharp } from "./sharp.js";
export { straighten, writeBack } from "./straighten.js";
export { writePicture } from "./write-picture.js";
