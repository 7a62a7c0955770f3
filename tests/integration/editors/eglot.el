;; Edits order.proto through eglot. editors.sh runs this.  -*- lexical-binding: t -*-
(package-initialize)
(require 'cl-lib)
(require 'eglot)

(define-derived-mode protobuf-mode prog-mode "Protobuf")
(add-to-list 'auto-mode-alist '("\\.proto\\'" . protobuf-mode))
(add-to-list 'eglot-server-programs '(protobuf-mode "cproto" "lsp"))
(setq eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil)

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun wait-for-diagnostics (count)
  "Sends the changes, which eglot does only when Emacs is idle, and waits for COUNT diagnostics."
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (with-timeout (20 (error "There are not %d diagnostics: %S" count (flymake-diagnostics)))
    (while (progn (accept-process-output nil 0.1)
                  (/= (length (flymake-diagnostics)) count)))))

(find-file "proto/shop/order.proto")
(apply #'eglot (eglot--guess-contact))

(go-to "Price total")
(let ((found (xref-backend-definitions 'eglot (xref-backend-identifier-at-point 'eglot))))
  (cl-assert (string-suffix-p "price.proto" (xref-location-group (xref-item-location (car found))))))
(cl-assert (= (length (xref-backend-references 'eglot (xref-backend-identifier-at-point 'eglot))) 2))

;; Two errors, and the quick fix for each.
(go-to "}")
(insert "Stock   stock = 3;\n")
(wait-for-diagnostics 2)
(dolist (left '(1 0))
  (go-to "Stock ")
  (let ((actions (jsonrpc-request
                  (eglot-current-server) :textDocument/codeAction
                  (list :textDocument (eglot--TextDocumentIdentifier)
                        :range (list :start (eglot--pos-to-lsp-position) :end (eglot--pos-to-lsp-position))
                        :context (list :diagnostics [])))))
    (eglot--apply-workspace-edit (plist-get (aref actions 0) :edit)))
  (wait-for-diagnostics left))

(eglot-format-buffer)
(go-to "import \"shop/stock.proto\";\n")
(go-to "\n  Stock stock = 4;\n")

;; Completion, as the user gets it.
(go-to "}")
(insert "  Pric")
(completion-at-point)
(go-to "  Price}")
(search-forward "Price")
(insert " tax = 5;\n")
(wait-for-diagnostics 0)

(go-to "item_name")
(eglot-rename "title")
(go-to "string title = 1;")
(eglot-shutdown (eglot-current-server))
