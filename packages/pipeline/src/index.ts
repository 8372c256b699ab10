export { IsoglotError } from "@isoglot/model";
