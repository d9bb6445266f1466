export { noteNavigation as onRouterTransitionStart } from "@/components/shell/pending-navigation";
