use leptos::html;
use leptos::prelude::*;
use web_sys::HtmlDialogElement;

/// A button named `name`, and the dialog that it opens. Its children exist only while it is open.
#[component]
pub(super) fn Dialog(
    name: &'static str,
    title: &'static str,
    #[prop(optional)] dialog: NodeRef<html::Dialog>,
    children: ChildrenFn,
) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let open = move |_| {
        is_open.set(true);
        dialog.get().map(|dialog| dialog.show_modal());
    };
    view! {
        <button on:click=open>{name}</button>
        <dialog aria-label=name node_ref=dialog on:close=move |_: web_sys::Event| _ = is_open.try_set(false)>
            <header><h2>{title}</h2> <button on:click=move |_| close(dialog)>"Close"</button></header>
            {move || is_open.get().then(|| children())}
        </dialog>
    }
}

pub(super) fn close(dialog: NodeRef<html::Dialog>) {
    dialog.get().inspect(HtmlDialogElement::close);
}
